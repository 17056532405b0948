"""The one gate for data: tables, frames, graphs and labelled arrays become the plain arguments of a problem."""

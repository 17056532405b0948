"""The playground: a map on which the student builds trees, and networks, by hand."""

"""The pictures and explorers of the notebooks. frmst_lab.course.show gathers them."""

"""PDFs and other files made from a shift. All are written off the GUI thread."""

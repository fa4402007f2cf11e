"""Looking ahead at the desk and in Auto."""

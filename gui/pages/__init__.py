"""Pages that fill the window while no shift is open. `MainWindow.show_page` shows one."""

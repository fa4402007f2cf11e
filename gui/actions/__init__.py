"""What the user can do. Each module declares one menu; `main_window.MENUS` lists them."""

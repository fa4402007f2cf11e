<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-fleetdesk-shift">
    <comment>Fleetdesk shift</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="fleetdesk"/>
    <glob pattern="*.shift"/>
  </mime-type>
</mime-info>

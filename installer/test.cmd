@echo off
rem Sets up whatever is missing, then runs every check, with no screen. Not yet tried on Windows.
setlocal
cd /d "%~dp0.."
call installer\setup.cmd test || exit /b 1
set QT_QPA_PLATFORM=offscreen
rem As in the packaged app. The tests read what it writes without naming an encoding.
set PYTHONUTF8=1
set failed=0
.venv\Scripts\ruff check || set failed=1
.venv\Scripts\ruff format --check || set failed=1
.venv\Scripts\mypy || set failed=1
.venv\Scripts\lint-imports || set failed=1
.venv\Scripts\pytest %* || set failed=1
exit /b %failed%

@echo off
rem Makes .venv in the checkout. Usage: setup.cmd [test]. Not yet tried on Windows.
setlocal
cd /d "%~dp0.."
set "target=."
if not "%~1"=="" set "target=.[%~1]"
set "stamp=.venv\installed-%~1"

if not exist .venv\Scripts\python.exe py -3.11 -m venv .venv 2>nul
if not exist .venv\Scripts\python.exe py -3 -m venv .venv 2>nul
if not exist .venv\Scripts\python.exe python -m venv .venv
if not exist .venv\Scripts\python.exe (
    echo Fleetdesk needs Python 3.11 or later. 1>&2
    exit /b 1
)

copy /y /b pyproject.toml+constraints.txt .venv\wanted >nul
fc /b .venv\wanted "%stamp%" >nul 2>&1 && exit /b 0
echo Installing Fleetdesk into .venv; the first time, this takes a few minutes 1>&2
.venv\Scripts\python -m pip install --quiet --disable-pip-version-check ^
    --constraint constraints.txt --editable "%target%" || exit /b 1
copy /y /b .venv\wanted "%stamp%" >nul

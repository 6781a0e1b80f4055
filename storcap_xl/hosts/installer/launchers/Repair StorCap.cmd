@echo off
setlocal
@PYTHON@ -I -c "" >nul 2>&1
set code=%errorlevel%
if "%code%"=="1260" goto blocked
if "%code%"=="4551" goto blocked
if not "%code%"=="0" goto no_python
@PYTHON@ -I -m storcap_xl install
@PYTHON@ -I -m storcap_xl doctor
set result=%errorlevel%
pause
exit /b %result%

:blocked
if "%code%"=="1260" echo StorCap's Python is blocked by AppLocker or a software restriction policy.
if "%code%"=="4551" echo StorCap's Python is blocked by Smart App Control or an App Control for Business policy.
echo Only your IT department can allow it: send them it.md from StorCap's manual.
echo Meanwhile quick.xlsx, in the download's workbooks folder, works with nothing installed.
pause
exit /b 1

:no_python
echo StorCap's Python is gone, or does not start. Download StorCap, and double-click Install StorCap in it.
pause
exit /b 1

@echo off
rem Double-click this to install or upgrade StorCap. It finds a Python, which does the rest.
setlocal
set "installer=%~dp0..\storcap_xl\hosts\installer\__main__.py"
set result=1
set python=
set blocker=
if not exist "%installer%" goto not_extracted

echo Looking for Python
rem Or Python's install manager would download a missing one, while this window stays blank.
set PYTHON_MANAGER_AUTOMATIC_INSTALL=false
rem A newer Python comes after these, as packages can lag behind it.
for %%V in (3.15 3.14 3.13 3.12 3.11 3) do (
    set candidate=py -%%V
    call :judge
)
set candidate=python
call :judge
for %%V in (15 14 13 12 11) do (
    set candidate="%LOCALAPPDATA%\Programs\Python\Python3%%V\python.exe"
    call :judge
    set candidate="%LOCALAPPDATA%\Python\pythoncore-3.%%V-64\python.exe"
    call :judge
    set candidate="%ProgramFiles%\Python3%%V\python.exe"
    call :judge
)
if defined python goto found
if defined blocker goto blocked

echo StorCap needs Python 3.11 or later: the 64-bit one from python.org, and not a Microsoft Store,
echo ARM64 or 32-bit one. This computer has none that suits.
echo.
echo StorCap's download for Windows brings its own Python, and is the easiest way.
echo Or on https://www.python.org/downloads/windows/ choose Python 3.15's "Windows installer (64-bit)",
echo and run it. Neither needs administrator rights. Then double-click Install StorCap again.
echo If you cannot install anything, quick.xlsx, beside this file, works as it is.
goto finish

:blocked
echo StorCap was not installed: Python is blocked by %blocker%.
echo Only your IT department can allow it: send them udf_docs\it.md, from the downloaded folder.
echo Meanwhile quick.xlsx, beside this file, works with nothing installed.
goto finish

:not_extracted
echo The rest of StorCap is not beside this file. Right-click the downloaded ZIP file, choose
echo Extract All, and double-click Install StorCap in the workbooks folder that this makes.
goto finish

:found
%python% -I -B "%installer%"
set result=%errorlevel%

:finish
echo.
pause
exit /b %result%

:judge
if defined python exit /b
%candidate% -I -B "%installer%" --suitable <nul >nul 2>&1
set code=%errorlevel%
if "%code%"=="0" set python=%candidate%
if "%code%"=="1260" set "blocker=AppLocker or a software restriction policy"
if "%code%"=="4551" set "blocker=Smart App Control or an App Control for Business policy"
exit /b

@echo off
setlocal
"%~dp0python\python.exe" -I "%~dp0launch.py" %*
rem launch.py adds 1000 to its exit status. Any other comes from a Python that did not start or was killed.
set status=%errorlevel%
if %status% geq 1000 if %status% leq 1255 goto ended
echo behelf wurde abgebrochen, oder diese Kopie ist defekt. Wiederholt sich das: Das ganze Paket neu entpacken. 1>&2
set status=1002

:ended
set /a status=status - 1000
rem After a double click, the window would close over the message.
if "%~1"=="" if not %status%==0 pause
exit /b %status%

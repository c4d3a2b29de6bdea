@echo off
where py.exe >nul 2>nul
if errorlevel 1 (python "%~dp0install.py") else (py -3 "%~dp0install.py")
pause

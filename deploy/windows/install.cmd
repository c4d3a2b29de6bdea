@echo off
rem Not needed: the first start does the same. It checks a newly unpacked version and switches to it.
call "%~dp0behelf.cmd" --version
pause

@echo off
rem Runs cellfarm from the unpacked archive.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME if not exist "%JAVA%" goto missing
if not defined JAVA_HOME where /q java || goto missing
if "%~1"=="agent" set "JAVA_OPTS=-Xms80m -Xmn32m %JAVA_OPTS%"
for %%c in (up orchestrator bench) do if "%~1"=="%%c" set "JAVA_OPTS=-XX:InitialRAMPercentage=12 -XX:NewRatio=1 -XX:SurvivorRatio=16 %JAVA_OPTS%"
"%JAVA%" -XX:+UseSerialGC -XX:MetaspaceSize=128m %JAVA_OPTS% -cp "%~dp0..\lib\*" cellfarm.cli.Main %*
exit /b %ERRORLEVEL%

:missing
echo cellfarm: Java 17 or newer is needed, and "%JAVA%" was not found. Install it, or set JAVA_HOME. 1>&2
exit /b 1

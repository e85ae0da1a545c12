@rem Puts this folder on the PATH of the command prompt that runs it.
@set "PATH=%~dp0;%PATH%"
@cd /d "%USERPROFILE%"
@cobolsql --version

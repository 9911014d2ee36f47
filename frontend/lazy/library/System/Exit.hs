module System.Exit (ExitCode (..), exitWith, exitFailure, exitSuccess, die) where

exitWith, exit, exit'Catching :: ExitCode -> IO a
exitWith (ExitFailure 0) = ioError (IOError InvalidArgument "exitWith" "invalid argument" Nothing)
exitWith status = exit status
exit status = exitProcess (statusOf status)
exit'Catching status = throwIO status

exitFailure, exitSuccess :: IO a
exitFailure = exit (ExitFailure 1)
exitSuccess = exit ExitSuccess

die :: String -> IO a
die message = hPutStrLn stderr message >> exitFailure

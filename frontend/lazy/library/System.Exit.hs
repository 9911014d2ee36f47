module System.Exit (ExitCode (..), exitWith, exitFailure, exitSuccess, die) where

data ExitCode = ExitSuccess | ExitFailure Int deriving (Eq, Ord, Show, Read)

exitWith :: ExitCode -> IO a
exitWith ExitSuccess = exitProcess 0
exitWith (ExitFailure 0) = error "exitWith: invalid argument (invalid argument)"
exitWith (ExitFailure status) = exitProcess status

exitFailure, exitSuccess :: IO a
exitFailure = exitProcess 1
exitSuccess = exitProcess 0

die :: String -> IO a
die message = writeWith printErrorText (message ++ "\n") >> exitFailure

module Debug.Trace (trace, traceId, traceShow, traceShowId, traceM, traceShowM, traceIO) where

foreign import prim "trace" traceText :: Text -> ()

trace :: String -> a -> a
trace message x = traceText (pack (message ++ "\n")) `seq` x

traceId :: String -> String
traceId message = trace message message

traceShow :: Show a => a -> b -> b
traceShow = trace . show

traceShowId :: Show a => a -> a
traceShowId x = traceShow x x

traceM :: Applicative f => String -> f ()
traceM message = trace message (pure ())

traceShowM :: (Show a, Applicative f) => a -> f ()
traceShowM = traceM . show

traceIO :: String -> IO ()
traceIO = hPutStrLn stderr

module System.CPUTime (getCPUTime, cpuTimePrecision) where

foreign import prim "clock" clock :: IO Double

started :: Double
started = unsafePerformIO clock

-- The picoseconds on the wall since it was first asked.
getCPUTime :: IO Integer
getCPUTime = started `seq` fmap (\now -> round ((now - started) * 1e6) * cpuTimePrecision) clock

cpuTimePrecision :: Integer
cpuTimePrecision = 1000000

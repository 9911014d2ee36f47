module System.IO.Unsafe (unsafePerformIO, unsafeInterleaveIO) where

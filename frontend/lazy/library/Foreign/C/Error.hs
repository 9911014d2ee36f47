module Foreign.C.Error
  ( Errno (..), eOK, ePERM, eNOENT, eINTR, eIO, eBADF, eCHILD, eAGAIN, eWOULDBLOCK, eNOMEM, eACCES, eBUSY, eEXIST,
    eNOTDIR, eISDIR, eINVAL, eNOSPC, ePIPE, eDOM, eRANGE, getErrno, resetErrno, throwErrno, throwErrnoIf,
    throwErrnoIf_, throwErrnoIfMinus1, throwErrnoIfMinus1_, throwErrnoIfMinus1Retry, throwErrnoIfNull
  ) where

import Foreign.C.Types
import Foreign.Ptr

newtype Errno = Errno CInt deriving Eq

eOK, ePERM, eNOENT, eINTR, eIO, eBADF, eCHILD, eAGAIN, eWOULDBLOCK, eNOMEM :: Errno
eOK = Errno 0; ePERM = Errno 1; eNOENT = Errno 2; eINTR = Errno 4; eIO = Errno 5
eBADF = Errno 9; eCHILD = Errno 10; eAGAIN = Errno 11; eWOULDBLOCK = eAGAIN; eNOMEM = Errno 12

eACCES, eBUSY, eEXIST, eNOTDIR, eISDIR, eINVAL, eNOSPC, ePIPE, eDOM, eRANGE :: Errno
eACCES = Errno 13; eBUSY = Errno 16; eEXIST = Errno 17; eNOTDIR = Errno 20; eISDIR = Errno 21
eINVAL = Errno 22; eNOSPC = Errno 28; ePIPE = Errno 32; eDOM = Errno 33; eRANGE = Errno 34

foreign import ccall "sheer_errno" getErrno :: IO Errno
foreign import ccall "sheer_set_errno" setErrno :: Errno -> IO ()
foreign import ccall unsafe "strerror" describe :: Errno -> IO Text

resetErrno :: IO ()
resetErrno = setErrno eOK

throwErrno :: String -> IO a
throwErrno place = getErrno >>= describe >>= ioError . systemError place . decode

throwErrnoIf :: (a -> Bool) -> String -> IO a -> IO a
throwErrnoIf hasFailed place action = action >>= \result -> if hasFailed result then throwErrno place else return result

throwErrnoIf_ :: (a -> Bool) -> String -> IO a -> IO ()
throwErrnoIf_ hasFailed place action = () <$ throwErrnoIf hasFailed place action

throwErrnoIfMinus1 :: (Eq a, Num a) => String -> IO a -> IO a
throwErrnoIfMinus1 = throwErrnoIf (== -1)

throwErrnoIfMinus1_ :: (Eq a, Num a) => String -> IO a -> IO ()
throwErrnoIfMinus1_ = throwErrnoIf_ (== -1)

throwErrnoIfMinus1Retry :: (Eq a, Num a) => String -> IO a -> IO a
throwErrnoIfMinus1Retry place action = action >>= \result ->
  if result /= -1 then return result
  else getErrno >>= \errno -> if errno == eINTR then throwErrnoIfMinus1Retry place action else throwErrno place

throwErrnoIfNull :: String -> IO (Ptr a) -> IO (Ptr a)
throwErrnoIfNull = throwErrnoIf (== nullPtr)

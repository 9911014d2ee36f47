module Foreign.C.String (CString, newCString, withCString, peekCString) where

import Control.Exception (bracket)
import Foreign.C.Types
import Foreign.Marshal
import Foreign.Ptr

type CString = Ptr CChar

foreign import ccall unsafe "strdup" duplicate :: Text -> IO CString
foreign import ccall "sheer_text" textAt :: CString -> IO Text

newCString :: String -> IO CString
newCString = duplicate . pack

withCString :: String -> (CString -> IO a) -> IO a
withCString string = bracket (newCString string) free

peekCString :: CString -> IO String
peekCString pointer = fmap decode (textAt pointer)

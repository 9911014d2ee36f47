module Foreign.C.String (CString, newCString, withCString, peekCString) where

import Control.Exception (bracket)
import Foreign.C.Types
import Foreign.Marshal
import Foreign.Ptr

type CString = Ptr CChar

foreign import ccall "strdup" duplicate :: Text -> IO CString
foreign import ccall "strstr" from :: CString -> Text -> IO Text

newCString :: String -> IO CString
newCString = duplicate . pack

withCString :: String -> (CString -> IO a) -> IO a
withCString string = bracket (newCString string) free

-- Every string starts with the empty one.
peekCString :: CString -> IO String
peekCString pointer = fmap decode (from pointer (pack ""))

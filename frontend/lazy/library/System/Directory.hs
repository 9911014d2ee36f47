module System.Directory
  ( createDirectory, createDirectoryIfMissing, removeDirectory, listDirectory, getDirectoryContents,
    getCurrentDirectory, setCurrentDirectory, getTemporaryDirectory, removeFile, renameFile,
    renameDirectory, copyFile, getFileSize, doesFileExist, doesDirectoryExist, doesPathExist,
    withCurrentDirectory, getHomeDirectory, renamePath
  ) where

import Control.Exception (bracket)
import System.Environment (getEnv, lookupEnv)
import System.IO (openBinaryFile)

foreign import prim "make_directory" makeDirectory :: Text -> IO ()
foreign import prim "remove_directory" deleteDirectory :: Text -> IO ()
foreign import prim "change_directory" changeDirectory :: Text -> IO ()
foreign import prim "current_directory" currentDirectory :: IO Text
foreign import prim "list_directory" directoryEntries :: Text -> IO (Row Text)
foreign import prim "remove_file" deleteFile :: Text -> IO ()
foreign import prim "rename_file" rename :: Text -> Text -> IO ()
foreign import prim "array_length" rowLength :: Row a -> Int
foreign import prim "array_get" getRow :: Row a -> Int -> IO a

createDirectory, removeDirectory, setCurrentDirectory, removeFile :: FilePath -> IO ()
createDirectory = system "createDirectory" . makeDirectory . pack
removeDirectory = system "removeDirectory" . deleteDirectory . pack
setCurrentDirectory = system "changeWorkingDirectory" . changeDirectory . pack
removeFile = system "removeLink" . deleteFile . pack

createDirectoryIfMissing :: Bool -> FilePath -> IO ()
createDirectoryIfMissing withParents path =
  forM_ ([take at path | withParents, (at, '/') <- drop 1 (zip [0 ..] path)] ++ [path]) $ \folder ->
    doesDirectoryExist folder >>= \exists -> unless exists (createDirectory folder)

listDirectory, getDirectoryContents :: FilePath -> IO [FilePath]
listDirectory path = system "getDirectoryContents" (directoryEntries (pack path)) >>= \entries ->
  mapM (fmap decode . getRow entries) [0 .. rowLength entries - 1]
getDirectoryContents path = fmap ([".", ".."] ++) (listDirectory path)

getCurrentDirectory, getHomeDirectory, getTemporaryDirectory :: IO FilePath
getCurrentDirectory = fmap decode (system "getCurrentDirectory" currentDirectory)
getHomeDirectory = getEnv "HOME"
getTemporaryDirectory = fmap (fromMaybe "/tmp") (lookupEnv "TMPDIR")

withCurrentDirectory :: FilePath -> IO a -> IO a
withCurrentDirectory path action = bracket getCurrentDirectory setCurrentDirectory (\_ -> setCurrentDirectory path >> action)

renameFile, renameDirectory, renamePath, copyFile :: FilePath -> FilePath -> IO ()
renameFile from to = system "renameFile" (rename (pack from) (pack to))
renameDirectory from to = system "renameDirectory" (rename (pack from) (pack to))
renamePath from to = system "renamePath" (rename (pack from) (pack to))
copyFile from to = do
  contents <- openBinaryFile from ReadMode >>= hGetContents
  target <- openBinaryFile to WriteMode
  hPutStr target contents >> hClose target

getFileSize :: FilePath -> IO Integer
getFileSize = fmap toInteger . system "getFileSize" . fileSize . pack

doesFileExist, doesDirectoryExist, doesPathExist :: FilePath -> IO Bool
doesFileExist = fmap (`elem` [1, 3]) . fileKind . pack
doesDirectoryExist = fmap (== 2) . fileKind . pack
doesPathExist = fmap (/= 0) . fileKind . pack

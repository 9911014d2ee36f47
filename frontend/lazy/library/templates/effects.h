-- The instances of mtl's classes for the lazy or the strict transformers, as `T` says.

instance Monad m => MonadState s (T.StateT s m) where
  state f = T.StateT $ \s -> return (f s)

instance MonadReader r m => MonadReader r (T.StateT s m) where LIFTED_READER(T.mapStateT)

instance MonadWriter w m => MonadWriter w (T.StateT s m) where
  tell w = lift (tell w)
  listen = T.mapStateT (liftM (\ ~(~(x, s), w) -> ((x, w), s)) . listen)
  pass = T.mapStateT (pass . liftM (\ ~(~(x, f), s) -> ((x, s), f)))

instance MonadError e m => MonadError e (T.StateT s m) where
  throwError e = lift (throwError e)
  catchError m handler = T.StateT $ \s -> T.runStateT m s `catchError` \e -> T.runStateT (handler e) s

instance MonadCont m => MonadCont (T.StateT s m) where
  callCC f = T.StateT $ \s -> callCC $ \exit -> T.runStateT (f (\x -> T.StateT $ \t -> exit (x, t))) s

instance (Monoid w, Monad m) => MonadWriter w (T.WriterT w m) where
  writer result = T.WriterT (return result)
  listen = T.mapWriterT (liftM (\ ~(x, w) -> ((x, w), w)))
  pass = T.mapWriterT (liftM (\ ~(~(x, f), w) -> (x, f w)))

instance (Monoid w, MonadState s m) => MonadState s (T.WriterT w m) where LIFTED_STATE
instance (Monoid w, MonadReader r m) => MonadReader r (T.WriterT w m) where LIFTED_READER(T.mapWriterT)

instance (Monoid w, MonadError e m) => MonadError e (T.WriterT w m) where
  throwError e = lift (throwError e)
  catchError m handler = T.WriterT (T.runWriterT m `catchError` (T.runWriterT . handler))

instance (Monoid w, MonadCont m) => MonadCont (T.WriterT w m) where
  callCC f = T.WriterT $ callCC $ \exit -> T.runWriterT (f (\x -> T.WriterT (exit (x, mempty))))

instance (Monoid w, Monad m) => MonadState s (T.RWST r w s m) where { get = T.get; put = T.put; state = T.state }
instance (Monoid w, Monad m) => MonadReader r (T.RWST r w s m) where { ask = T.ask; local = T.local }
instance (Monoid w, Monad m) => MonadRWS r w s (T.RWST r w s m)

instance (Monoid w, Monad m) => MonadWriter w (T.RWST r w s m) where
  writer = T.writer
  listen = T.listen
  pass = T.pass

instance (Monoid w, MonadError e m) => MonadError e (T.RWST r w s m) where
  throwError e = lift (throwError e)
  catchError m handler = T.RWST $ \r s -> T.runRWST m r s `catchError` \e -> T.runRWST (handler e) r s

instance (Monoid w, MonadCont m) => MonadCont (T.RWST r w s m) where
  callCC f = T.RWST $ \r s -> callCC $ \exit -> T.runRWST (f (\x -> T.RWST $ \_ t -> exit (x, t, mempty))) r s

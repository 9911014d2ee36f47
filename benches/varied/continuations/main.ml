(* Stresses closures: an interpreter in continuation-passing style, and a matcher that backtracks through them. *)
let size = int_of_string Sys.argv.(1)
type term = Num of int | Var of int | Lam of term | Rec of term | App of term * term
          | Add of term * term | IfSmall of term * term * term
type value = Int of int | Fn of (value -> (value -> int) -> int)

let rec eval t env k =
  match t with
  | Num n -> k (Int n)
  | Var i -> k (List.nth env i)
  | Lam b -> k (Fn (fun v k -> eval b (v :: env) k))
  | Rec b -> let rec self v k = eval b (v :: Fn self :: env) k in k (Fn self)
  | App (f, a) -> eval f env (fun f -> eval a env (fun a -> match f with Fn f -> f a k | Int _ -> -1))
  | Add (a, b) ->
    eval a env (fun a -> eval b env (fun b -> match a, b with Int a, Int b -> k (Int (a + b)) | _ -> -1))
  | IfSmall (c, y, n) -> eval c env (fun c -> match c with Int c when c < 2 -> eval y env k | _ -> eval n env k)

let back n = App (Var 1, Add (Var 0, Num (-n)))
let fib = Rec (IfSmall (Var 0, Var 0, Add (back 1, back 2)))

type regex = Sym of int | Seq of regex * regex | Alt of regex * regex | Star of regex

let rec matches r xs k =
  match r with
  | Sym s -> (match xs with x :: rest -> x = s && k rest | [] -> false)
  | Seq (a, b) -> matches a xs (fun rest -> matches b rest k)
  | Alt (a, b) -> matches a xs k || matches b xs k
  | Star a -> k xs || matches a xs (fun rest -> matches r rest k)

let () =
  print_endline (string_of_int (eval (App (App (Lam (Var 0), fib), Num size)) [] (function Int n -> n | Fn _ -> -1)));
  let pattern = Seq (Star (Alt (Sym 0, Seq (Sym 0, Sym 0))), Sym 1) in
  print_endline (string_of_bool (matches pattern (List.init size (fun _ -> 0)) (fun rest -> rest = [])))

(* Stresses combinators: a monadic parser of arithmetic evaluates a long expression size times. *)
let size = int_of_string Sys.argv.(1)
type 'a parser = string -> int -> ('a * int) option

let return x : 'a parser = fun _ at -> Some (x, at)
let bind (p : 'a parser) (f : 'a -> 'b parser) : 'b parser =
  fun s at -> match p s at with None -> None | Some (x, at) -> f x s at
let either (p : 'a parser) (q : 'a parser) : 'a parser =
  fun s at -> match p s at with None -> q s at | found -> found
let satisfy test : char parser =
  fun s at -> if at < String.length s && test s.[at] then Some (s.[at], at + 1) else None
let symbol c = satisfy (fun d -> d = c)
let rec many p = either (bind p (fun x -> bind (many p) (fun xs -> return (x :: xs)))) (return [])
let digit = bind (satisfy (fun c -> c >= '0' && c <= '9')) (fun c -> return (Char.code c - 48))
let number = bind digit (fun d -> bind (many digit) (fun ds -> return (List.fold_left (fun n d -> 10 * n + d) d ds)))
let chain p operator =
  let rec more x = either (bind operator (fun f -> bind p (fun y -> more (f x y)))) (return x) in
  bind p more
let operator c f = bind (symbol c) (fun _ -> return f)

let rec sum s at = chain product (either (operator '+' ( + )) (operator '-' ( - ))) s at
and product s at = chain atom (operator '*' (fun a b -> a * b mod 10007)) s at
and atom s at = either number (bind (symbol '(') (fun _ -> bind sum (fun x -> bind (symbol ')') (fun _ -> return x)))) s at

let rec expression depth seed =
  if depth = 0 then string_of_int (seed * 7919 mod 1000)
  else "(" ^ expression (depth - 1) (seed + 1) ^ (if seed mod 3 = 0 then "*" else "+") ^ expression (depth - 1) (2 * seed) ^ "-1)"

let () =
  let text = expression 12 1 and total = ref 0 in
  for _ = 1 to size do
    match sum text 0 with Some (n, at) -> total := !total + n + at | None -> ()
  done;
  print_endline (string_of_int !total)

(* Builds a list in a recursion of the given depth, and raises at the bottom, 40 times. *)

let depth = int_of_string Sys.argv.(1)

exception Bottom of int list

let rec down n xs =
  if n = 0 then raise (Bottom xs)
  else
    let below = down (n - 1) (n :: xs) in
    below + List.length xs

let () =
  let total = ref 0 in
  for _ = 1 to 40 do
    total := !total + try down depth [] with Bottom xs -> List.hd xs
  done;
  Printf.printf "%d\n" !total

(* Writes fresh pairs all over an array of the given length, 20 to each slot. *)

let size = int_of_string Sys.argv.(1)
let slots = Array.make size (0, 0)

let () =
  for i = 0 to (20 * size) - 1 do
    slots.(i * 7919 mod size) <- (i, i)
  done;
  Printf.printf "%d\n" (Array.fold_left (fun sum (a, b) -> sum + a - b) size slots)

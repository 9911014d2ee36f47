(* Stresses raising and catching: subset sums by backtracking, and searches that leave a fold early. *)
let size = int_of_string Sys.argv.(1)
exception Dead_end
exception Found of int

let rec choose weights target =
  match weights with
  | _ when target = 0 -> []
  | [] -> raise Dead_end
  | w :: rest ->
    if target < 0 then raise Dead_end
    else try w :: choose rest (target - w) with Dead_end -> choose rest target

let first_above limit xs =
  try List.iter (fun x -> if x > limit then raise (Found x)) xs; 0 with Found x -> x

let weights = List.init 18 (fun i -> 2 * (i * i + 7))

let () =
  let total = ref 0 in
  for i = 0 to size - 1 do
    total := !total + (try List.length (choose weights (1500 + i)) with Dead_end -> 100);
    for j = 0 to 19999 do total := !total + first_above ((i + j) mod 700) weights done
  done;
  print_endline (string_of_int !total)

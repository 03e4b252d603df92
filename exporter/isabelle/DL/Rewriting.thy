section \<open>Running code equations in the kernel\<close>

text \<open>
  As \<open>code_simp\<close>, this proves each step of a computation, so none of it has to be trusted. It is
  much faster on large data, because it never looks into a value a second time.
\<close>

theory Rewriting
  imports Complex_Main
begin

ML \<open>
structure Rewriting : sig val conv: Proof.context -> string list -> Proof.context -> conv end =
struct

(*A term's shape is the term with a schematic variable for each part that is known to be a value.*)
val finished = Var (("value", 0), dummyT)

fun equations_of (Code_Thingol.Fun ((_, equations), _)) = map_filter (fst o snd) equations
  | equations_of (Code_Thingol.Classinst {inst_params, ...}) = map (fst o snd) inst_params
  | equations_of _ = []

(*For each function, how many arguments its equations take, and those equations.*)
fun index program =
  let
    fun add equation =
      let
        val left = Thm.term_of (Thm.lhs_of equation)
        val (head, patterns) = strip_comb left
      in
        Symtab.map_default (fst (dest_Const head), (length patterns, Net.empty))
          (apsnd (Net.insert_term (K false) (left, equation)))
      end
  in Code_Symbol.Graph.fold (fold add o equations_of o fst o snd) program Symtab.empty end

(*A conditional waits with its branches until it knows which one is needed.*)
fun waits (name, arity) position =
  if member (op =) [\<^const_name>\<open>If\<close>, \<^const_name>\<open>conj\<close>, \<^const_name>\<open>disj\<close>] name
  then 0 < position andalso position < arity
  else String.isSubstring ".case_" name andalso position < arity - 1

(*The shortest right side is tried first, so that "x = x" needs no comparison of the parts.*)
fun rewrite equations shapes redex =
  let
    fun instance equation =
      let
        val (left, right) = Logic.dest_equals (Thm.prop_of equation)
        val known = (snd (strip_comb left) ~~ shapes)
          |> map_filter (fn (Var (x, _), shape) => SOME (x, shape) | _ => NONE)
        val found = Thm.first_order_match (Thm.lhs_of equation, redex)
      in SOME (subst_Vars known right, Thm.instantiate found equation) end
      handle Pattern.MATCH => NONE
  in
    Net.match_term equations (Thm.term_of redex)
    |> sort (int_ord o apply2 (size_of_term o Thm.term_of o Thm.rhs_of))
    |> get_first instance
  end

(*Takes a step with the first "arity" arguments, and keeps the others.*)
fun at_front arity step shapes ct =
  if length shapes < arity then NONE
  else if length shapes = arity then step shapes ct
  else
    let val (front, last) = Thm.dest_comb ct in
      at_front arity step (fst (split_last shapes)) front
      |> Option.map (fn (shape, eq) => (shape $ finished, Thm.combination eq (Thm.reflexive last)))
    end

fun evaluate _ (Var _) ct = Thm.reflexive ct
  | evaluate _ (Abs _) ct = Thm.reflexive ct
  | evaluate table shape ct =
      let
        val (head, arguments) = Drule.strip_comb ct
        val (head_shape, shapes) = strip_comb shape
        val shapes = replicate (length arguments - length shapes) finished @ shapes
        fun beta body _ redex = SOME (betapply (body, finished), Thm.beta_conversion false redex)
        val (delayed, step) =
          (case Thm.term_of head of
            Const (name, _) =>
              (case Symtab.lookup table name of
                SOME (arity, equations) => (waits (name, arity), at_front arity (rewrite equations))
              | NONE => (K false, K (K NONE)))
          | body => (K false, at_front 1 (beta (if is_Var head_shape then body else head_shape))))
        fun argument (position, (shape, ct)) =
          if delayed position then (shape, Thm.reflexive ct) else (finished, evaluate table shape ct)
        val (shapes, parts) = split_list (map_index argument (shapes ~~ arguments))
        val applied = Library.foldl (uncurry Thm.combination) (Thm.reflexive head, parts)
      in
        (case step shapes (Thm.rhs_of applied) of
          SOME (shape, eq) =>
            Thm.transitive (Thm.transitive applied eq) (evaluate table shape (Thm.rhs_of eq))
        | NONE => applied)
      end

(*Collects the equations that the constants need, once, and evaluates closed terms with them.*)
fun conv ctxt consts =
  Code_Thingol.static_conv_isa {ctxt = ctxt, consts = consts} (fn program =>
    let val table = index program in fn _ => fn term => evaluate table term end)

end
\<close>

end

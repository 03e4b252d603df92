section \<open>Printing formulas in the notation in which they are written\<close>

text \<open>A formula that is not made of constructors and definitions alone is printed as it is.\<close>

theory Printing
  imports Notations
begin

print_translation \<open>
  let
    fun node word parts = list_comb (Syntax.const ("_dl_" ^ word), parts)
    fun split t =
      (case strip_comb t of
        (Const ("_free", _), Free (x, _) :: arguments) => (x, arguments)
      | (Const ("_var", _), Var ((x, _), _) :: arguments) => (x, arguments)
      | (Const (c, _), arguments) => (Long_Name.base_name c, arguments)
      | _ => raise Match)
    fun items t = (case split t of ("Cons", [a, rest]) => a :: items rest | ("Nil", []) => [] | _ => raise Match)
    fun digits t = (case split t of
        ("One", []) => 1 | ("Bit0", [n]) => 2 * digits n | ("Bit1", [n]) => 2 * digits n + 1 | _ => raise Match)
    fun number t = (case split t of
        ("zero", []) => 0 | ("one", []) => 1 | ("numeral", [n]) => digits n | _ => raise Match)
    val natural = Syntax.free o string_of_int o number
    fun character t = (case split t of
        ("Char", bits) => chr (fold_rev (fn b => fn n => 2 * n + (case split b of
          ("True", []) => 1 | ("False", []) => 0 | _ => raise Match)) bits 0)
      | _ => raise Match)
    fun decimal n d =
      let
        val places = size (string_of_int d) - 1
        val fraction = StringCvt.padLeft #"0" places (string_of_int (n mod d))
      in
        if d = 1 then string_of_int n
        else if d = Integer.pow places 10 then string_of_int (n div d) ^ "." ^ fraction
        else raise Match
      end
    fun name ctxt t =
      (case split t of
        ("primed", [x]) => node "primed" [name ctxt x]
      | ("builtin", [f]) => node "builtin" [name ctxt f]
      | _ => word ctxt (implode (map character (items t))))
    and word ctxt x =
      let val reserved = Syntax.is_keyword (Proof_Context.syntax_of ctxt) x
      in Syntax.free (if Symbol_Pos.is_identifier x andalso not reserved then x else enclose "''" "''" x) end
    fun listed last more [a] = node last a
      | listed last more (a :: rest) = node more (a @ [listed last more rest])
      | listed _ _ [] = raise Match
    val operators = Symtab.make
      [("Neg", "neg"), ("Add", "add"), ("Sub", "sub"), ("Mul", "mul"), ("Div", "div"),
       ("Equal", "equal"), ("Unequal", "unequal"), ("Less", "less"), ("LessEqual", "less_equal"),
       ("Greater", "greater"), ("GreaterEqual", "greater_equal"), ("Truth", "truth"),
       ("Falsity", "falsity"), ("Not", "not"), ("And", "and"), ("Or", "or"), ("Imply", "imply"),
       ("Equiv", "equiv"), ("Box", "box"), ("Diamond", "diamond"), ("Test", "test"),
       ("Sequence", "sequence"), ("Choice", "choice"), ("Loop", "loop"), ("DualGame", "dual")]
    fun tree ctxt t =
      let
        val terms = listed "last_term" "more_terms" o map (single o tree ctxt)
        fun call f arguments = node "apply" [f, terms arguments]
        fun equation pair =
          (case split pair of ("Pair", [x, e]) => [name ctxt x, tree ctxt e] | _ => raise Match)
      in
        (case split t of
          ("Var", [x]) => name ctxt x
        | ("Num", [n, d]) => Syntax.free (decimal (number n) (number d))
        | ("Pow", [a, n]) => node "pow" [tree ctxt a, natural n]
        | ("Root", [a, n]) => node "root" [tree ctxt a, natural n]
        | ("Abs", arguments) => call (Syntax.free "abs") arguments
        | ("Min", arguments) => call (Syntax.free "min") arguments
        | ("Max", arguments) => call (Syntax.free "max") arguments
        | ("Compare", r :: operands) => tree ctxt (list_comb (r, operands))
        | ("ForAll", [x, p]) => node "for_all" [name ctxt x, tree ctxt p]
        | ("ThereExists", [x, p]) => node "there_exists" [name ctxt x, tree ctxt p]
        | ("Assign", [x, e]) => node "assign" [name ctxt x, tree ctxt e]
        | ("AssignAny", [x]) => node "assign_any" [name ctxt x]
        | ("Ode", [system, domain]) =>
            node "ode" [listed "last_equation" "more_equations" (map equation (items system)), tree ctxt domain]
        | (c, arguments) =>
            (case (Symtab.lookup operators c, try (unsuffix "_dl") c, arguments) of
              (SOME operator, _, _) => node operator (map (tree ctxt) arguments)
            | (_, SOME f, []) => node "constant" [word ctxt f]
            | (_, SOME f, _) => node "call" [word ctxt f, terms arguments]
            | (_, _, [f, list]) =>
                if c <> "Apply" andalso c <> "Predicate" then raise Match
                else if null (items list) then node "nullary" [name ctxt f]
                else call (name ctxt f) (items list)
            | _ => raise Match))
      end
    fun brackets (sort, opening) =
      BNF_FP_Def_Sugar.fp_sugar_of \<^context> sort |> the |> #fp_ctr_sugar |> #ctr_sugar |> #ctrs
      |> map (fn Const (c, T) => (Lexicon.mark_const c, fn ctxt => fn arguments =>
        if length arguments <> length (binder_types T) then raise Match
        else Syntax.const opening $ tree ctxt (list_comb (Syntax.const c, arguments))))
  in
    maps brackets
      [(\<^type_name>\<open>formula\<close>, \<^syntax_const>\<open>_dl\<close>), (\<^type_name>\<open>term\<close>, \<^syntax_const>\<open>_dl_of_term\<close>),
       (\<^type_name>\<open>program\<close>, \<^syntax_const>\<open>_dl_of_program\<close>)]
  end
\<close>

end

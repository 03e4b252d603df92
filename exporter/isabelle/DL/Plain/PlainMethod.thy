section \<open>Proving that a formula says what its plain form says\<close>

text \<open>
  \<open>plain definitions\<close> shows a goal from a fact, where one speaks of \<open>holds\<close> and the other is the same
  in plain mathematics, as the exporter writes that. It rewrites both to one form.
\<close>

theory PlainMethod
  imports PlainFlows PlainTerms
begin

lemma valid_holds: "valid p \<Longrightarrow> holds M p s"
  by (simp add: valid_def)

lemma validI: "(\<And>M s. holds M p s) \<Longrightarrow> valid p"
  by (simp add: valid_def)

lemma plain_branching:
  "wins M (Sequence a b) goal s \<longleftrightarrow> wins M (as_relation a) (\<lambda>u. wins M b goal u) s"
  "forces M (Sequence a b) goal s \<longleftrightarrow> forces M (as_relation a) (\<lambda>u. forces M b goal u) s"
  by (simp_all add: as_relation_def forces_def)

lemma conj_true: "P \<and> True \<longleftrightarrow> P" "True \<and> P \<longleftrightarrow> P"
  by simp_all

lemmas plain_equations =
  plain_steps holds.simps(1-11,13) wins.simps(2,3,5,6) value.simps related.simps
  some_values.simps all_values.simps agree_on.simps some_paths.simps all_paths.simps
  every_equation.simps is_path_def usual_operators function_in_builtin(1,2,4-7)
  plain_differentiable [unfolded append.simps] real_of_integer_simps(1-3)

lemmas plain_tidying =
  plain_numbers conj_assoc conj_true case_prod_unfold list.sel(1,3)
  power_numeral pow.simps sqr.simps mult_num_simps add_num_simps

ML \<open>
structure Plain : sig val tactic: Proof.context -> thm list -> thm list -> int -> tactic end =
struct

val conditions = simpset_of (\<^context> addsimps @{thms as_relation_def is_builtin_def})

fun discharge ctxt rule =
  Seq.hd (ALLGOALS (SOLVED' (simp_tac (put_simpset conditions ctxt))) rule)
    handle Option.Option => raise THM ("a side condition fails", 0, [rule])

(*Rewrites at the top with the first of the rules that fits and whose conditions hold.*)
fun provided ctxt rules =
  rules |> map (fn rule => fn ct =>
    let
      val equation = safe_mk_meta_eq rule
      val found = Thm.match (Thm.dest_equals_lhs (Drule.strip_imp_concl (Thm.cprop_of equation)), ct)
        handle Pattern.MATCH => raise CTERM ("no match", [ct])
    in Conv.rewr_conv (discharge ctxt (Drule.instantiate_normalize found equation)) ct end)
  |> Conv.first_conv

fun parts \<^Const_>\<open>Sequence for a b\<close> = [a, b]
  | parts \<^Const_>\<open>Choice for a b\<close> = [a, b]
  | parts \<^Const_>\<open>Loop for a\<close> = [a]
  | parts \<^Const_>\<open>DualGame for a\<close> = [a]
  | parts \<^Const_>\<open>as_relation for a\<close> = [a]
  | parts _ = []

fun is_game \<^Const_>\<open>DualGame for _\<close> = true
  | is_game a = exists is_game (parts a)

fun branches \<^Const_>\<open>Choice for _ _\<close> = true
  | branches \<^Const_>\<open>Sequence for a b\<close> = branches a orelse branches b
  | branches _ = false

fun written \<^Const_>\<open>Assign for x _\<close> = [x]
  | written \<^Const_>\<open>AssignAny for x\<close> = [x]
  | written \<^Const_>\<open>Ode for system _\<close> = map (fst o HOLogic.dest_prod) (HOLogic.dest_list system)
  | written a = distinct (op aconv) (maps written (parts a))

fun instance ctxt x t = infer_instantiate ctxt [((x, 0), Thm.cterm_of ctxt t)]

fun packing _ [] = @{thm packs_none}
  | packing ctxt [x] = instance ctxt "x" x @{thm packs_one}
  | packing ctxt (x :: xs) = discharge ctxt (packing ctxt xs RS instance ctxt "x" x @{thm packs_more})

val equations =
  map mk_meta_eq @{thms plain_equations}
  |> map (fn rule => (dest_Const_name (head_of (Thm.term_of (Thm.lhs_of rule))), rule))
  |> Symtab.make_list

fun equation ct =
  (case head_of (Thm.term_of ct) of
    Const (head, _) => Conv.rewrs_conv (Symtab.lookup_list equations head) ct
  | _ => Conv.no_conv ct)

fun program ctxt a =
  (case a of
    \<^Const_>\<open>Ode for _ _\<close> => provided ctxt @{thms plain_flow}
  | \<^Const_>\<open>Loop for body\<close> =>
      (if is_game body then @{thms plain_wins_game plain_forces_game} else @{thms plain_loop})
      |> map (curry (op RS) (packing ctxt (written body))) |> provided ctxt
  | \<^Const_>\<open>as_relation for body\<close> =>
      if is_game body then Conv.fun_conv (Conv.fun_conv (Conv.arg_conv (provided ctxt @{thms as_relation_def})))
      else @{thms plain_relation}
        |> map (instance ctxt "xs" (HOLogic.mk_list \<^typ>\<open>name\<close> (written body))) |> provided ctxt
  | \<^Const_>\<open>Sequence for first _\<close> =>
      if branches first andalso not (is_game first) then provided ctxt @{thms plain_branching} else equation
  | _ => equation)

fun lists ctxt = Raw_Simplifier.rewrite ctxt false (map mk_meta_eq @{thms list.map append.simps})

(*Works from the outside in, so that a state is known before a variable is looked up in it.*)
fun translate ctxt ct =
  let
    fun lookup x y = provided ctxt (if x aconv y then @{thms fun_upd_same} else @{thms fun_upd_other})
    fun symbol rules = Conv.changed_conv (lists ctxt) else_conv equation else_conv provided ctxt rules
    val step =
      (case Thm.term_of ct of
        \<^Const_>\<open>wins for _ a _ _\<close> => program ctxt a
      | \<^Const_>\<open>forces for _ a _ _\<close> => program ctxt a
      | \<^Const_>\<open>Let _ _ for _ _\<close> => Conv.arg1_conv (translate ctxt) then_conv provided ctxt @{thms Let_def}
      | \<^Const_>\<open>fun_upd _ _ for _ x _ y\<close> => lookup x y
      | \<^Const_>\<open>fun_upd _ _ for _ x _ y\<close> $ _ => Conv.fun_conv (lookup x y) then_conv Thm.beta_conversion true
      | \<^Const_>\<open>function_in for _ _ _\<close> => symbol @{thms function_in_undefined}
      | \<^Const_>\<open>predicate_in for _ _ _\<close> => symbol @{thms predicate_in_undefined}
      | \<^Const_>\<open>function_of _ for _ _ _\<close> => provided ctxt @{thms usual_function}
      | _ => equation)
  in
    (case try step ct of
      SOME eq => Thm.transitive eq (translate ctxt (Thm.rhs_of eq))
    | NONE => Conv.sub_conv translate ctxt ct)
  end

(*A program that has a name becomes a relation of that name.*)
fun marked definition =
  if fastype_of (Thm.term_of (Thm.lhs_of (mk_meta_eq definition))) = \<^typ>\<open>program\<close>
  then @{thm trans} OF [definition, @{thm as_relation_def [symmetric]}]
  else definition

fun tactic ctxt definitions facts =
  let
    val rewrite = Raw_Simplifier.rewrite ctxt false o map mk_meta_eq
    val normalise = rewrite (map marked definitions @ @{thms append.simps}) then_conv translate ctxt
      then_conv rewrite @{thms plain_tidying}
    val known = map (Conv.fconv_rule (HOLogic.Trueprop_conv normalise)) facts
    (*A counterexample supplies the values that the plain form says exist.*)
    fun finish i st = (resolve_tac ctxt known ORELSE' (resolve_tac ctxt @{thms exI} THEN' finish)) i st
    fun complain (goal, _) =
      error (cat_lines ("The plain form says something else:" :: Syntax.string_of_term ctxt goal ::
        map (Thm.string_of_thm ctxt) known))
  in
    CONVERSION (HOLogic.Trueprop_conv normalise) THEN' (finish ORELSE' SUBGOAL complain)
  end

end
\<close>

method_setup plain = \<open>
  Attrib.thms >> (fn definitions => fn ctxt => METHOD (HEADGOAL o Plain.tactic ctxt definitions))
\<close> "show that a formula and its plain form agree"

end

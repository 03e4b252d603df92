section \<open>QdL in format 2: modalities as goals\<close>

text \<open>A diamond chooses its run before the slots that follow it are filled.\<close>

theory SlotModalities
  imports SlotPrograms SlotQuantifiers
begin

subsection \<open>Looking up advice\<close>

fun invariants :: "qdl_advice \<Rightarrow> (qdl_program \<times> qdl) option" where
  "invariants (Keeps key j) = Some (key, j)"
| "invariants _ = None"

fun variants :: "qdl_advice \<Rightarrow> (qdl_program \<times> name \<times> qdl) option" where
  "variants (Converge key v j) = Some (key, v, j)"
| "variants _ = None"

fun choices :: "qdl_advice \<Rightarrow> (qdl_program \<times> term) option" where
  "choices (Choose key e) = Some (key, e)"
| "choices _ = None"

definition advice_on :: "(qdl_advice \<Rightarrow> (qdl_program \<times> 'a) option) \<Rightarrow> qdl_advice list \<Rightarrow> qdl_program \<Rightarrow> 'a option" where
  "advice_on read hints a = map_of (List.map_filter read hints) a"

lemma advice_listed:
  "advice_on invariants hints a = Some j \<Longrightarrow> Keeps a j \<in> set hints"
  "advice_on variants hints a = Some (v, j) \<Longrightarrow> Converge a v j \<in> set hints"
  "advice_on choices hints a = Some e \<Longrightarrow> Choose a e \<in> set hints"
  by (auto simp: advice_on_def map_filter_def dest!: map_of_SomeD elim!: invariants.elims variants.elims choices.elims)

text \<open>A choice among such programs is plain dL without a loop, and its box stays whole.\<close>

fun is_simple :: "part \<Rightarrow> bool" where
  "is_simple OfQuantifier \<longleftrightarrow> False"
| "is_simple (OfStep a) \<longleftrightarrow> (case a of
    QLoop _ \<Rightarrow> False | Update _ _ \<Rightarrow> False | UpdateIf _ _ _ _ _ _ \<Rightarrow> False | WithObject _ _ _ \<Rightarrow> False
  | Evolve binds _ _ \<Rightarrow> binds = [] | _ \<Rightarrow> True)"
| "is_simple _ \<longleftrightarrow> True"

subsection \<open>One step of the reduction\<close>

text \<open>\<open>of_formula\<close> and \<open>of_modality\<close> reduce what lies deeper. The task \<open>rest\<close> is what remains to be shown.\<close>

locale reducer =
  fixes c :: census and hints :: "qdl_advice list"
    and of_formula :: "qdl \<Rightarrow> bool \<Rightarrow> standing \<Rightarrow> formula task"
    and of_modality :: "bool \<Rightarrow> qdl_program \<Rightarrow> standing \<Rightarrow> formula task \<Rightarrow> formula task"
begin

text \<open>A formula inside a program may be met in many states, so it fills no slot.\<close>

definition condition :: conditions where
  "condition bound p stronger = fst (of_formula p stronger bound every_slot [])"

text \<open>\<open>first\<close>, and \<open>j \<longrightarrow> rest\<close> for all values of what \<open>a\<close> writes.\<close>

definition by_cut :: "qdl_program \<Rightarrow> standing \<Rightarrow> formula task \<Rightarrow> qdl \<Rightarrow> formula task \<Rightarrow> formula task" where
  "by_cut a bound first j rest = both True And first (provided (can_see c True a bound) (mapped
    (quantified ForAll (in_order (written (slot_program c condition True a bound))))
    (both False (\<lambda>p q. Imply (And (consistent c) q) p) rest (of_formula j False bound))))"

text \<open>A value for \<open>x\<close>. Unless the advice gives it, it may depend on every slot.\<close>

definition choosing :: "qdl_program \<Rightarrow> name \<Rightarrow> standing \<Rightarrow> formula task \<Rightarrow> formula task" where
  "choosing key x bound rest = (case advice_on choices hints key of
    Some e \<Rightarrow> mapped (Box (set_term c x e True bound)) rest
  | None \<Rightarrow> mapped (ThereExists x) (beyond every_slot rest))"

definition unrolled :: "qdl_program \<Rightarrow> standing \<Rightarrow> formula task \<Rightarrow> formula task" where
  "unrolled body bound rest =
    ((\<lambda>later. both False Or (of_modality False body bound later) rest) ^^ count_list hints (Unroll (QLoop body))) rest"

text \<open>The rule of convergence, with \<open>v\<close> free in neither the body nor what follows.\<close>

definition converging :: "qdl_program \<Rightarrow> name \<Rightarrow> qdl \<Rightarrow> standing \<Rightarrow> formula task \<Rightarrow> formula task" where
  "converging body v j bound rest = provided (is_real_in bound v \<and> \<not> in_qdl_program v body)
    (by_cut (QSequence (QAssignAny v) (QLoop body)) bound (choosing (QAssignAny v) v bound (of_formula j True bound)) j
      (both True And
        (mapped (Imply (compare_zero Greater (Var v)))
          (of_modality False body bound (mapped (Box (Assign v (Sub (Var v) (natural 1)))) (of_formula j True bound))))
        (mapped (\<lambda>p. given (\<not> mentions v p) (Imply (compare_zero LessEqual (Var v)) p)) rest)))"

text \<open>An affine flow exists for ever, so it is enough to count down a duration.\<close>

definition counting_down :: "binders \<Rightarrow> (term \<times> term) list \<Rightarrow> qdl \<Rightarrow> standing \<Rightarrow> formula task \<Rightarrow> formula task" where
  "counting_down binds rates domain bound rest = (let system = slot_rates c binds rates bound in
    provided (can_flow c binds rates bound \<and> all_affine system) (choosing (Evolve binds rates domain) time_left bound
      (mapped (And (compare_zero GreaterEqual (Var time_left)) \<circ>
          Box (Ode (system @ [(time_left, Neg (natural 1))]) (compare_zero GreaterEqual (Var time_left))))
        (both True And (of_formula (for_all_objects binds domain) True bound)
          (mapped (Imply (compare_zero Equal (Var time_left))) rest)))))"

text \<open>The box of the plain program. An assignment always has a run, so that implies its diamond too.\<close>

definition as_a_whole :: "qdl_program \<Rightarrow> standing \<Rightarrow> formula task \<Rightarrow> formula task" where
  "as_a_whole a bound rest = provided (can_see c True a bound) (case changes_of a of
    None \<Rightarrow> mapped (Box (slot_program c condition True a bound)) rest
  | Some (binds, changes) \<Rightarrow> both False (\<lambda>p writers. Box (slot_update c condition True binds bound writers) p)
      rest (one_by_one (map (with_writer c binds bound) (targets_of c changes))))"

definition by_program :: "bool \<Rightarrow> qdl_program \<Rightarrow> standing \<Rightarrow> formula task \<Rightarrow> formula task" where
  "by_program is_box a bound rest = (case a of
    QSequence first second \<Rightarrow> of_modality is_box first bound (of_modality is_box second bound rest)
  | QChoice first second \<Rightarrow>
      if is_box \<and> list_all is_simple (inner_parts a) then as_a_whole a bound rest
      else both is_box (if is_box then And else Or)
        (of_modality is_box first bound rest) (of_modality is_box second bound rest)
  | QTest q \<Rightarrow> both (\<not> is_box) (\<lambda>p q. if is_box then Imply q p else And q p) rest (of_formula q (\<not> is_box) bound)
  | WithObject n kind body \<Rightarrow> over_objects c (Create kind \<in> set hints) kind is_box True
      (\<lambda>slot. of_modality is_box body ((n, kind, slot) # bound) rest)
  | QAssignAny x \<Rightarrow> provided (is_real_in bound x) (if is_box then mapped (ForAll x) rest else choosing a x bound rest)
  | Evolve binds rates domain \<Rightarrow> if is_box then as_a_whole a bound rest else counting_down binds rates domain bound rest
  | QLoop body \<Rightarrow> if is_box then as_a_whole a bound rest else (case advice_on variants hints a of
      Some (v, j) \<Rightarrow> converging body v j bound rest
    | None \<Rightarrow> unrolled body bound rest)
  | _ \<Rightarrow> as_a_whole a bound rest)"

text \<open>An invariant serves for induction in the box of a loop, and otherwise as a cut.\<close>

definition keeping :: "bool \<Rightarrow> qdl_program \<Rightarrow> qdl \<Rightarrow> standing \<Rightarrow> formula task \<Rightarrow> formula task" where
  "keeping is_box a j bound rest = (case if is_box then case a of QLoop body \<Rightarrow> Some body | _ \<Rightarrow> None else None of
    Some body \<Rightarrow> by_cut a bound (of_formula j True bound) j
      (both True And (of_modality True body bound (of_formula j True bound)) rest)
  | None \<Rightarrow> by_cut a bound (by_program is_box a bound (of_formula j True bound)) j rest)"

definition modality_step :: "bool \<Rightarrow> qdl_program \<Rightarrow> standing \<Rightarrow> formula task \<Rightarrow> formula task" where
  "modality_step is_box a bound rest = (
    if is_population c
    then provided (can_see c is_box a bound) (mapped (modal is_box (slot_program c condition is_box a bound)) rest)
    else case advice_on invariants hints a of
      Some j \<Rightarrow> keeping is_box a j bound rest
    | None \<Rightarrow> by_program is_box a bound rest)"

end

declare reducer.condition_def [code] reducer.by_cut_def [code] reducer.choosing_def [code] reducer.unrolled_def [code]
  reducer.converging_def [code] reducer.counting_down_def [code] reducer.as_a_whole_def [code]
  reducer.by_program_def [code] reducer.keeping_def [code] reducer.modality_step_def [code]

end

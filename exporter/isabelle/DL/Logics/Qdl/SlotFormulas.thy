section \<open>QdL in format 2: formulas\<close>

theory SlotFormulas
  imports SlotModalGoals
begin

fun tracked_terms :: "qdl \<Rightarrow> qdl_advice \<Rightarrow> term option" where
  "tracked_terms p (Track key t) = (if key = p then Some t else None)"
| "tracked_terms p _ = None"

definition signed :: "bool \<Rightarrow> formula task \<Rightarrow> formula task" where
  "signed stronger first = (if stronger then first else mapped Not first)"

context reducer
begin

definition by_modality :: "bool \<Rightarrow> qdl_program \<Rightarrow> qdl \<Rightarrow> bool \<Rightarrow> standing \<Rightarrow> formula task" where
  "by_modality is_box a p stronger bound =
    signed stronger (of_modality (is_box = stronger) a bound (signed stronger (of_formula p stronger bound)))"

definition by_objects :: "bool \<Rightarrow> name \<Rightarrow> name \<Rightarrow> qdl \<Rightarrow> bool \<Rightarrow> standing \<Rightarrow> formula task" where
  "by_objects is_all i kind p stronger bound =
    over_objects c (Create kind \<in> set hints) kind is_all stronger
      (\<lambda>slot. of_formula p stronger ((i, kind, slot) # bound))"

primrec by_connective :: "qdl \<Rightarrow> bool \<Rightarrow> standing \<Rightarrow> formula task" where
  "by_connective (Atom p) stronger bound = finished (slot_atom c bound p stronger)"
| "by_connective (QNot p) stronger bound = mapped Not (of_formula p (\<not> stronger) bound)"
| "by_connective (QAnd p q) stronger bound =
    both stronger (\<lambda>q p. And p q) (of_formula q stronger bound) (of_formula p stronger bound)"
| "by_connective (QOr p q) stronger bound =
    both (\<not> stronger) (\<lambda>q p. Or p q) (of_formula q stronger bound) (of_formula p stronger bound)"
| "by_connective (QImply p q) stronger bound =
    both (\<not> stronger) (\<lambda>q p. Imply p q) (of_formula q stronger bound) (of_formula p (\<not> stronger) bound)"
| "by_connective (QEquiv p q) stronger bound = of_formula (QAnd (QImply p q) (QImply q p)) stronger bound"
| "by_connective (QForAll x p) stronger bound = by_modality True (QAssignAny x) p stronger bound"
| "by_connective (QThereExists x p) stronger bound = by_modality False (QAssignAny x) p stronger bound"
| "by_connective (QBox a p) stronger bound = by_modality True a p stronger bound"
| "by_connective (QDiamond a p) stronger bound = by_modality False a p stronger bound"
| "by_connective (ForAllObjects i kind p) stronger bound = by_objects True i kind p stronger bound"
| "by_connective (ExistsObject i kind p) stronger bound = by_objects False i kind p stronger bound"
| "by_connective (Values f kind p) stronger bound = finished (truth (\<not> stronger))"

definition formula_step :: "qdl \<Rightarrow> bool \<Rightarrow> standing \<Rightarrow> formula task" where
  "formula_step p stronger bound =
    tracking c bound (if stronger then List.map_filter (tracked_terms p) hints else [])
      (by_connective p stronger bound)"

end

declare reducer.by_modality_def [code] reducer.by_objects_def [code] reducer.by_connective.simps [code]
  reducer.formula_step_def [code]

text \<open>An invariant may hold the program that it is about, so only the \<open>room\<close> ends the recursion.\<close>

function slot_formula :: "nat \<Rightarrow> census \<Rightarrow> qdl_advice list \<Rightarrow> qdl \<Rightarrow> bool \<Rightarrow> standing \<Rightarrow> formula task"
  and slot_modality :: "nat \<Rightarrow> census \<Rightarrow> qdl_advice list \<Rightarrow> bool \<Rightarrow> qdl_program \<Rightarrow> standing \<Rightarrow> formula task \<Rightarrow> formula task"
where
  "slot_formula 0 c hints p stronger bound low taken = finished (truth (\<not> stronger)) low taken"
| "slot_formula (Suc room) c hints p stronger bound low taken =
    reducer.formula_step c hints (slot_formula room c hints) (slot_modality room c hints) p stronger bound low taken"
| "slot_modality 0 c hints is_box a bound rest low taken = finished Falsity low taken"
| "slot_modality (Suc room) c hints is_box a bound rest low taken =
    reducer.modality_step c hints (slot_formula room c hints) (slot_modality room c hints)
      is_box a bound rest low taken"
  by pat_completeness auto
termination by (relation "measure (case_sum fst fst)") auto

context reducing
begin

lemma signed_defeats: "defeats (stronger = wanted) T bound olds w \<Longrightarrow> defeats wanted (signed stronger T) bound olds w"
  by (cases stronger; simp add: signed_def) (erule ensures_mapped, simp add: is_lost_def)

lemma by_modality_defeats:
  assumes "list_all (part_fits c) (program_parts a)" and "list_all (part_fits c) (qdl_parts p)"
    and "after is_box (qdl_run M is_of a w) (qdl_holds M is_of p) \<noteq> stronger"
  shows "defeats stronger (by_modality is_box a p stronger bound) bound olds w"
proof -
  from assms(3) have "\<not> after (is_box = stronger) (qdl_run M is_of a w) (\<lambda>w'. qdl_holds M is_of p w' = stronger)"
    by (cases is_box; cases stronger) auto
  then have "defeats True
    (of_modality (is_box = stronger) a bound (signed stronger (of_formula p stronger bound))) bound olds w"
    by (rule modality_defeats [OF assms(1)]) (rule signed_defeats, simp add: formula_defeats assms(2))
  then show ?thesis unfolding by_modality_def by (intro signed_defeats) simp
qed

text \<open>Both parts have to go wrong, unless they are goals.\<close>

lemma connective_defeats:
  assumes fit: "list_all (part_fits c) (qdl_parts p @ qdl_parts q)"
    and fails: "combine (qdl_holds M is_of p w) (qdl_holds M is_of q w) \<noteq> stronger"
    and wrong: "\<And>a b. combine a b \<noteq> stronger \<longleftrightarrow>
      (if are_goals then a \<noteq> wanted \<or> b \<noteq> stronger else a \<noteq> wanted \<and> b \<noteq> stronger)"
    and join: "\<And>a b z. holds M (join b a) z \<longleftrightarrow> combine (holds M a z) (holds M b z)"
  shows "defeats stronger (both are_goals join (of_formula q stronger bound) (of_formula p wanted bound)) bound olds w"
proof -
  from fit have "list_all (part_fits c) (qdl_parts p)" and "list_all (part_fits c) (qdl_parts q)" by simp_all
  note p = formula_defeats [OF this(1), of w wanted bound olds]
    and q = formula_defeats [OF this(2), of w stronger bound olds]
  show ?thesis
  proof (cases are_goals)
    case True
    with fails consider "qdl_holds M is_of p w \<noteq> wanted" | "qdl_holds M is_of q w \<noteq> stronger" unfolding wrong by auto
    then show ?thesis unfolding eqTrueI [OF True]
      by cases (erule ensures_second [OF p] ensures_first [OF q]; unfold is_lost_def join wrong; simp add: True)+
  next
    case False
    with fails have "qdl_holds M is_of p w \<noteq> wanted" and "qdl_holds M is_of q w \<noteq> stronger" unfolding wrong by auto
    with False show ?thesis by (simp only:) (rule ensures_both [OF q p]; (unfold is_lost_def join wrong)?; simp)
  qed
qed

lemma by_connective_defeats:
  assumes fit: "list_all (part_fits c) (qdl_parts f)" and fails: "qdl_holds M is_of f w \<noteq> stronger"
  shows "defeats stronger (by_connective f stronger bound) bound olds w"
proof (cases f)
  case (Atom p)
  with assms slot_atom_toward [of _ bound olds w _ p stronger] show ?thesis
    by (simp del: qdl_holds.simps, intro ensures_finished)
      (cases stronger; auto simp: is_lost_def simp del: qdl_holds.simps)
next
  case (QNot p)
  with assms show ?thesis
    by (simp, intro ensures_mapped [OF formula_defeats [of p w "\<not> stronger" bound olds]]) (simp_all add: is_lost_def)
next
  case (QAnd p q)
  with assms show ?thesis by (simp only: by_connective.simps, intro connective_defeats [where combine = conj]) auto
next
  case (QOr p q)
  with assms show ?thesis by (simp only: by_connective.simps, intro connective_defeats [where combine = disj]) auto
next
  case (QImply p q)
  with assms show ?thesis by (simp only: by_connective.simps, intro connective_defeats [where combine = implies]) auto
next
  case (QEquiv p q)
  with assms show ?thesis by (simp only: by_connective.simps, intro formula_defeats) auto
next
  case (ForAllObjects i kind p)
  with assms show ?thesis unfolding ForAllObjects by_connective.simps by_objects_def
    by (intro over_objects_defeats [where i = i and Q = "\<lambda>r. qdl_holds M is_of p (setting w i r)"] formula_defeats)
      simp_all
next
  case (ExistsObject i kind p)
  with assms show ?thesis unfolding ExistsObject by_connective.simps by_objects_def
    by (intro over_objects_defeats [where i = i and Q = "\<lambda>r. qdl_holds M is_of p (setting w i r)"] formula_defeats)
      simp_all
next
  case (Values g kind p)
  then show ?thesis by (simp add: ensures_finished is_lost_def)
qed (use assms in \<open>simp only: by_connective.simps, intro by_modality_defeats; auto simp: part_fits.simps(4)\<close>)+

theorem formula_step_defeats:
  assumes "list_all (part_fits c) (qdl_parts p)" and "qdl_holds M is_of p w \<noteq> stronger"
  shows "defeats stronger (formula_step p stronger bound) bound olds w"
proof -
  have "\<forall>t \<in> set (List.map_filter (tracked_terms p) hints). term_fits c t"
    by (auto simp: map_filter_def elim!: tracked_terms.elims dest!: hints_fit split: if_splits)
  with by_connective_defeats [OF assms] show ?thesis
    by (cases stronger) (simp_all add: formula_step_def tracking_defeats)
qed

end

theorem (in slotted) slot_formula_reduces:
  assumes "\<And>it. it \<in> set hints \<Longrightarrow> list_all (part_fits c) (advice_parts it)"
  shows "reducing M is_of c hints (slot_formula room c hints) (slot_modality room c hints)"
proof (induction room)
  case 0
  show ?case by unfold_locales
    (simp_all add: assms slot_formula.simps [abs_def] slot_modality.simps [abs_def] ensures_finished is_lost_def)
next
  case (Suc room)
  show ?case unfolding slot_formula.simps(2) [abs_def] slot_modality.simps(2) [abs_def]
    by unfold_locales (rule assms reducing.formula_step_defeats [OF Suc] reducing.modality_step_defeats [OF Suc];
      assumption | blast)+
qed

end

section \<open>Checking a certificate's steps by computation, as dlcheck does\<close>

theory Verified
  imports "Rules/RuleTable"
begin

definition sequent :: "formula list \<Rightarrow> formula list \<Rightarrow> sequent" where
  "sequent left right = map (Pair Left) left @ map (Pair Right) right"

primrec contains :: "'a list \<Rightarrow> 'a \<Rightarrow> bool" where
  "contains [] f \<longleftrightarrow> False"
| "contains (first # rest) f \<longleftrightarrow> first = f \<or> contains rest f"

lemma contains_iff [simp]: "contains formulas f \<longleftrightarrow> f \<in> set formulas"
  by (induction formulas) auto

text \<open>A premise may be any sub-sequent of what the rule asks for.\<close>

primrec may_keep :: "context \<Rightarrow> sequent \<Rightarrow> signed \<Rightarrow> bool" where
  "may_keep All conclusion f \<longleftrightarrow> contains conclusion f"
| "may_keep (Avoiding changed) conclusion f \<longleftrightarrow>
    contains conclusion f \<and> \<not> any_free (among changed) (snd f)"
| "may_keep (Swapped x y) conclusion f \<longleftrightarrow> contains conclusion (fst f, formula_swap x y (snd f))"

primrec may_hold :: "sequent \<Rightarrow> premise \<Rightarrow> signed \<Rightarrow> bool" where
  "may_hold conclusion (With kept added) f \<longleftrightarrow> contains added f \<or> may_keep kept conclusion f"

fun fits :: "sequent \<Rightarrow> premise list \<Rightarrow> sequent list \<Rightarrow> bool" where
  "fits conclusion [] given \<longleftrightarrow> given = []"
| "fits conclusion (allowed # others) [] \<longleftrightarrow> False"
| "fits conclusion (allowed # others) (formulas # given) \<longleftrightarrow>
    list_all (may_hold conclusion allowed) formulas \<and> fits conclusion others given"

definition check_step :: "sequent \<Rightarrow> rule \<Rightarrow> sequent list \<Rightarrow> bool" where
  "check_step conclusion r given \<longleftrightarrow> (case inference_of r of
    Some (Inference formulas fresh premises) \<Rightarrow>
      list_all (contains conclusion) formulas \<and>
      (case fresh of Some y \<Rightarrow> \<not> list_ex (mentions y) (map snd conclusion) | None \<Rightarrow> True) \<and>
      fits conclusion premises given
  | None \<Rightarrow> False)"

lemma premise_excluded:
  assumes falsified: "list_all (assumed M s) conclusion" and "sequent_valid formulas"
    and allowed: "list_all (may_hold conclusion (With kept added)) formulas"
  shows "excluded M s (With kept added)"
proof -
  have "\<not> list_all (assumed M s') added"
    if "\<And>side p. may_keep kept conclusion (side, p) \<Longrightarrow> assumed M s' (side, p)" for s'
    using assms(2) allowed that unfolding sequent_valid_def list_all_iff may_hold.simps contains_iff
    by (metis surj_pair)
  note shown = this
  from falsified have known: "(side, p) \<in> set conclusion \<Longrightarrow> holds M p s \<longleftrightarrow> side = Left" for side p
    by (auto simp: list_all_iff)
  show ?thesis
  proof (cases kept)
    case All
    have "\<not> list_all (assumed M s) added" by (rule shown) (simp add: All known)
    then show ?thesis by (simp add: All)
  next
    case (Avoiding changed)
    have "\<not> list_all (assumed M s') added" if "same_except (among changed) s s'" for s'
      by (rule shown) (auto simp: Avoiding holds_same [OF that] dest!: known)
    then show ?thesis by (simp add: Avoiding)
  next
    case (Swapped x y)
    have "\<not> list_all (assumed M (swap_state x y s)) added"
      by (rule shown) (auto simp: Swapped dest!: known)
    then show ?thesis by (simp add: Swapped)
  qed
qed

lemma premises_excluded:
  "fits conclusion premises given \<Longrightarrow> list_all sequent_valid given \<Longrightarrow>
    list_all (assumed M s) conclusion \<Longrightarrow> list_all (excluded M s) premises"
proof (induction conclusion "premises" given rule: fits.induct)
  case (3 conclusion allowed others formulas given)
  then show ?case by (cases allowed) (auto intro: premise_excluded)
qed simp_all

theorem check_step_sound:
  assumes given: "list_all sequent_valid given" and "check_step conclusion r given"
  shows "sequent_valid conclusion"
  unfolding sequent_valid_def
proof (intro allI notI)
  fix M s
  assume falsified: "list_all (assumed M s) conclusion"
  from assms(2) obtain formulas fresh allowed
    where found: "inference_of r = Some (Inference formulas fresh allowed)"
      and within: "set formulas \<subseteq> set conclusion" and fit: "fits conclusion allowed given"
      and unused: "\<And>y f. fresh = Some y \<Longrightarrow> f \<in> set conclusion \<Longrightarrow> \<not> mentions y (snd f)"
    unfolding check_step_def
    by (auto simp: list_all_iff list_ex_iff subset_code(1) split: option.splits inference.splits)
  have "list_all (assumed M (s(y := v))) conclusion" if "fresh = Some y" for y v
    using falsified unused [OF that] by (fastforce simp: list_all_iff holds_update)
  with falsified within unused have "shown M s (Inference formulas fresh allowed)"
    by (cases fresh) (simp_all add: premises_excluded [OF fit given], auto simp: list_all_iff)
  moreover have "list_all (assumed M s) formulas" using falsified within by (auto simp: list_all_iff)
  ultimately show False using inference_sound [of r] found by (simp add: sound_def)
qed

text \<open>A step has a number, a sequent, a rule, and the numbers of its premises.\<close>

datatype (plugins only: code) step = Step integer "formula list" "formula list" rule "integer list"

text \<open>The sequents of the steps that are accepted, latest first. It stops at one that is not.\<close>

fun check_steps :: "(integer \<times> sequent) list \<Rightarrow> step list \<Rightarrow> (integer \<times> sequent) list" where
  "check_steps earlier [] = earlier"
| "check_steps earlier (Step number left right r from # rest) = (
    if check_step (sequent left right) r (List.map_filter (map_of earlier) from)
    then check_steps ((number, sequent left right) # earlier) rest
    else earlier)"

theorem check_steps_sound:
  "\<forall>proved \<in> snd ` set earlier. sequent_valid proved \<Longrightarrow>
    \<forall>proved \<in> snd ` set (check_steps earlier steps). sequent_valid proved"
proof (induction earlier steps rule: check_steps.induct)
  case (2 earlier number left right r numbers rest)
  from "2.prems" have "list_all sequent_valid (List.map_filter (map_of earlier) numbers)"
    by (induction numbers) (auto simp: map_filter_simps dest!: map_of_SomeD split: option.split)
  from check_step_sound [OF this] 2 show ?case by simp
qed simp

end

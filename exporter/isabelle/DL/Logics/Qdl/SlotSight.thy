section \<open>QdL in format 2: a state that shows a world as the slots see it\<close>

theory SlotSight
  imports Census
begin

text \<open>\<open>who k\<close> is the object in slot \<open>k\<close>.\<close>

type_synonym filling = "nat \<Rightarrow> real"

definition slot_sight :: "filling \<Rightarrow> world \<Rightarrow> state" where
  "slot_sight who w x = (
    if is_bare x then variables_of w x
    else if stem_of x = object then who (hd (slots_of x)) else functions_of w (stem_of x) (map who (slots_of x)))"

locale slotted =
  fixes M :: "interpretation" and is_of :: sorts and c :: census
  assumes sorts: "are_sorts is_of" and sane: "is_sane c"
    and others: "is_population c \<Longrightarrow> (\<exists>r. is_of kind r \<and> \<not> is_numbered c r) \<longleftrightarrow> has_others c kind"
begin

lemma few_slots: "slot_count c \<le> 9" and applied_stem: "(f, arity) \<in> set (applied c) \<Longrightarrow> is_stem f"
  and typed_stem: "map_of (typed c) f = Some kind \<Longrightarrow> is_stem f"
  using sane by (auto simp: is_sane_def list_all_iff dest!: map_of_SomeD)

lemma place_names:
  assumes "is_slot_place c f ks"
  shows "stem_of (slot_copy f ks) = f" "stem_of (slot_next f ks) = f"
    and "slots_of (slot_copy f ks) = ks" "slots_of (slot_next f ks) = ks"
    and "\<not> is_scratch (slot_copy f ks)" "is_scratch (slot_next f ks)" "f \<noteq> object" "\<not> is_builtin f"
proof -
  from assms few_slots have "is_stem f" and "set ks \<subseteq> {..<9}" by (auto simp: is_slot_place_def applied_stem)
  then show "stem_of (slot_copy f ks) = f" "stem_of (slot_next f ks) = f"
    "slots_of (slot_copy f ks) = ks" "slots_of (slot_next f ks) = ks"
    "\<not> is_scratch (slot_copy f ks)" "is_scratch (slot_next f ks)" "f \<noteq> object" "\<not> is_builtin f"
    by (simp_all add: is_stem_def slot_names_decoded)
qed

lemma object_names:
  assumes "k < slot_count c"
  shows "stem_of (slot_copy object [k]) = object" "slots_of (slot_copy object [k]) = [k]"
    and "\<not> is_scratch (slot_copy object [k])"
  using assms few_slots by (simp_all add: slot_names_decoded)

lemma sight_simps:
  "is_bare x \<Longrightarrow> slot_sight who w x = variables_of w x"
  "k < slot_count c \<Longrightarrow> slot_sight who w (slot_copy object [k]) = who k"
  "is_slot_place c f ks \<Longrightarrow> slot_sight who w (slot_copy f ks) = functions_of w f (map who ks)"
  by (simp_all add: slot_sight_def object_names place_names)

definition is_sorted :: "filling \<Rightarrow> bool" where
  "is_sorted who \<longleftrightarrow> (\<forall>k < slot_count c. is_of (slot_sorts c ! k) (who k))"

lemma slot_sort: "is_sorted who \<Longrightarrow> k < slot_count c \<Longrightarrow> is_of kind (who k) \<longleftrightarrow> has_slot c kind k"
  using sort_unique [OF sorts] by (auto simp: is_sorted_def has_slot_def)

text \<open>What holds of the functions at the start, and what the programs keep.\<close>

definition lawful :: "(name \<Rightarrow> real list \<Rightarrow> real) \<Rightarrow> bool" where
  "lawful F \<longleftrightarrow> (\<forall>f. is_builtin f \<longrightarrow> F f = function_of M f) \<and>
    (\<forall>f kind arguments. map_of (typed c) f = Some kind \<longrightarrow> is_of kind (F f arguments)) \<and>
    (has_spares c \<longrightarrow> is_population c \<longrightarrow> (\<forall>r. \<not> is_numbered c r \<longrightarrow> F ''E'' [r] = 0)) \<and>
    (has_spares c \<longrightarrow> \<not> is_population c \<longrightarrow> (\<forall>kind. infinite {r. is_of kind r \<and> F ''E'' [r] = 0}))"

definition displays :: "filling \<Rightarrow> (name \<Rightarrow> real list \<Rightarrow> real) \<Rightarrow> state \<Rightarrow> bool" where
  "displays who F z \<longleftrightarrow> is_sorted who \<and> lawful F \<and> (\<forall>k < slot_count c. value M (slot_number c k) z = who k) \<and>
    (\<forall>f ks. is_slot_place c f ks \<longrightarrow> z (slot_copy f ks) = F f (map who ks))"

lemma displaysD:
  assumes "displays who F z"
  shows "is_sorted who" and "lawful F" and "k < slot_count c \<Longrightarrow> value M (slot_number c k) z = who k"
    and "is_slot_place c f ks \<Longrightarrow> z (slot_copy f ks) = F f (map who ks)"
  using assms by (simp_all add: displays_def)

lemma population_who: "displays who F z \<Longrightarrow> is_population c \<Longrightarrow> k < slot_count c \<Longrightarrow> who k = real (Suc k)"
  by (simp add: displays_def slot_number_def)

lemma population_index:
  "displays who F z \<Longrightarrow> is_population c \<Longrightarrow> set ks \<subseteq> {..<slot_count c} \<Longrightarrow> map (slot_index \<circ> who) ks = ks"
  by (intro map_idI) (auto simp: population_who)

text \<open>The object \<open>r\<close> is of the sort, and in the slot. In a population, one without a slot has no number.\<close>

definition stands :: "filling \<Rightarrow> name \<Rightarrow> nat option \<Rightarrow> real \<Rightarrow> bool" where
  "stands who kind slot r \<longleftrightarrow> is_of kind r \<and>
    (case slot of Some k \<Rightarrow> has_slot c kind k \<and> r = who k | None \<Rightarrow> is_population c \<longrightarrow> \<not> is_numbered c r)"

text \<open>\<open>olds\<close> has the values that the object variables hide, which the state keeps.\<close>

fun sees :: "filling \<Rightarrow> standing \<Rightarrow> real list \<Rightarrow> world \<Rightarrow> state \<Rightarrow> bool" where
  "sees who [] olds w z \<longleftrightarrow> displays who (functions_of w) z \<and> (\<forall>x. is_bare x \<longrightarrow> z x = variables_of w x)"
| "sees who ((i, kind, slot) # bound) olds w z \<longleftrightarrow>
    is_bare i \<and> stands who kind slot (variables_of w i) \<and> sees who bound (tl olds) (setting w i (hd olds)) z"

lemma sees_displays: "sees who bound olds w z \<Longrightarrow> displays who (functions_of w) z"
  by (induction who bound olds w z rule: sees.induct) simp_all

lemma sees_real: "sees who bound olds w z \<Longrightarrow> is_bare x \<Longrightarrow> map_of bound x = None \<Longrightarrow> z x = variables_of w x"
  by (induction who bound olds w z rule: sees.induct) (auto simp: fun_upd_apply split: if_splits)

lemma sees_bound:
  "sees who bound olds w z \<Longrightarrow> map_of bound i = Some (kind, slot) \<Longrightarrow> is_bare i \<and> stands who kind slot (variables_of w i)"
  by (induction who bound olds w z rule: sees.induct) (auto simp: fun_upd_apply split: if_splits)

lemmas seesD = displaysD [OF sees_displays]

lemma sees_entering:
  "sees who bound olds w z \<Longrightarrow> is_bare i \<Longrightarrow> stands who kind slot r \<Longrightarrow>
    sees who ((i, kind, slot) # bound) (variables_of w i # olds) (setting w i r) z"
  by (simp add: fun_upd_apply)

lemma sees_changed:
  assumes "sees who bound olds w z" and "displays who (functions_of w') z'"
    and "\<And>x. is_bare x \<Longrightarrow> map_of bound x \<noteq> None \<Longrightarrow> variables_of w' x = variables_of w x \<and> z' x = z x"
    and "\<And>x. is_bare x \<Longrightarrow> map_of bound x = None \<Longrightarrow> z' x = variables_of w' x"
  shows "sees who bound olds w' z'"
  using assms
proof (induction who bound olds w z arbitrary: w' rule: sees.induct)
  case (2 who i kind slot bound olds w z)
  from "2.prems"(1) have i: "is_bare i" and outer: "sees who bound (tl olds) (setting w i (hd olds)) z" by simp_all
  have "sees who bound (tl olds) (setting w' i (hd olds)) z'"
    by (rule "2.IH" [OF outer]) (use "2.prems"(2-4) sees_real [OF outer i] in \<open>auto simp: fun_upd_apply\<close>)
  with "2.prems"(1) "2.prems"(3) [OF i] show ?case by simp
qed simp

lemma displays_changed:
  assumes "displays who F z" and "lawful F'" and "\<And>x. \<not> is_bare x \<Longrightarrow> \<not> is_scratch x \<Longrightarrow> stem_of x = object \<Longrightarrow> z' x = z x"
    and "\<And>f ks. is_slot_place c f ks \<Longrightarrow> z' (slot_copy f ks) = F' f (map who ks)"
  shows "displays who F' z'"
  using assms(1,2,4) by (auto simp: displays_def slot_number_def assms(3) object_names)

lemma sees_scratch:
  assumes seen: "sees who bound olds w z" and "same_except is_scratch z z'"
  shows "sees who bound olds w z'"
proof -
  from assms(2) have same: "\<not> is_scratch x \<Longrightarrow> z' x = z x" for x by (simp add: same_except_def)
  show ?thesis
    by (intro sees_changed [OF seen] displays_changed [OF sees_displays [OF seen]])
      (simp_all add: same seesD [OF seen] sees_real [OF seen] place_names)
qed

lemma sees_scratched: "sees who bound olds w z \<Longrightarrow> is_scratch x \<Longrightarrow> sees who bound olds w (z(x := r))"
  by (erule sees_scratch) (simp add: same_except_def fun_upd_apply)

lemma sees_assigned:
  assumes seen: "sees who bound olds w z" and "is_bare x" and "is_real_in bound x"
  shows "sees who bound olds (setting w x r) (z(x := r))"
  by (intro sees_changed [OF seen] displays_changed [OF sees_displays [OF seen]])
    (use assms(2,3) in \<open>auto simp: seesD [OF seen] sees_real [OF seen] fun_upd_apply is_real_in_def\<close>)

lemma sort_of_sound:
  assumes "lawful (functions_of w)" and "sort_of c bound e = Some kind"
    and "\<And>i kind slot. map_of bound i = Some (kind, slot) \<Longrightarrow> is_of kind (variables_of w i)"
  shows "is_of kind (worth M e w)"
  using assms(1,2) typed_stem by (cases e) (auto simp: sort_of_def lawful_def is_stem_def assms(3))

lemma sees_sort: "sees who bound olds w z \<Longrightarrow> map_of bound i = Some (kind, slot) \<Longrightarrow> is_of kind (variables_of w i)"
  by (auto simp: stands_def dest: sees_bound)

lemma consistent_holds:
  assumes seen: "sees who bound olds w z"
  shows "holds M (consistent c) z"
proof -
  have "holds M p z" if "(f, ks) \<in> set (places c)" "p \<in> set (agreeing j k (f, ks))" "j < slot_count c" "who j = who k"
    for j k f ks p
  proof -
    from that(1,3) have "is_slot_place c f ks" and "is_slot_place c f (ks[position := j])" for position
      by (auto simp: in_places is_slot_place_def dest!: set_update_subset_insert [THEN subsetD])
    moreover have "(map who ks)[position := who (ks ! position)] = map who ks" for position
      by (simp flip: map_update)
    ultimately show ?thesis using that(2,4) by (auto simp: agreeing_def seesD(4) [OF seen] map_update)
  qed
  moreover have "slot_sorts c ! j = slot_sorts c ! k" if "j < k" "k < slot_count c" "who j = who k" for j k
    using seesD(1) [OF seen] that sort_unique [OF sorts] unfolding is_sorted_def by (metis order.strict_trans)
  ultimately show ?thesis by (auto simp: consistent_def seesD(3) [OF seen])
qed

end

end

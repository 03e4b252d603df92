section \<open>QdL in format 2: the obligation of a proof or a refutation, as dlcheck makes it\<close>

theory Slots
  imports SlotFormulas
begin

fun typed_in :: "qdl \<Rightarrow> (name \<times> name) list" where
  "typed_in (Values f kind p) = (f, kind) # typed_in p"
| "typed_in _ = []"

fun untyped :: "qdl \<Rightarrow> qdl" where
  "untyped (Values f kind p) = untyped p"
| "untyped p = p"

lemma holds_untyped: "qdl_holds M is_of p w \<longleftrightarrow>
    ((\<forall>(f, kind) \<in> set (typed_in p). \<forall>arguments. is_of kind (functions_of w f arguments)) \<longrightarrow>
      qdl_holds M is_of (untyped p) w)"
  by (induction p rule: untyped.induct) auto

lemma untyped_fits: "list_all P (qdl_parts p) \<Longrightarrow> list_all P (qdl_parts (untyped p))"
  by (induction p rule: untyped.induct) simp_all

text \<open>In a population, each value of a function to objects is the number of a slot of its sort.\<close>

definition value_cases :: "census \<Rightarrow> name \<times> name \<Rightarrow> formula list" where
  "value_cases c = (\<lambda>(f, kind). map (\<lambda>(_, ks).
      connected_by False (map (\<lambda>k. Compare Equal (Var (slot_copy f ks)) (slot_number c k)) (slots c kind)))
    (filter (\<lambda>it. fst it = f) (places c)))"

definition slot_statement :: "census \<Rightarrow> qdl_advice list \<Rightarrow> qdl \<Rightarrow> formula" where
  "slot_statement c hints p = Imply (consistent c)
    (foldr (\<lambda>it. fold Imply (value_cases c it)) (if is_population c then typed c else [])
      (fst (slot_formula 700 c hints (untyped p) (\<not> is_population c) [] 0 [])))"

fun slot_sort :: "qdl_advice \<Rightarrow> name option" where
  "slot_sort (Slot kind) = Some kind"
| "slot_sort _ = None"

definition slots_obligation :: "qdl_advice list \<Rightarrow> qdl \<Rightarrow> bool \<Rightarrow> formula" where
  "slots_obligation hints p is_proof = (
    let whole = qdl_parts p @ concat (map advice_parts hints);
      c = Census (List.map_filter slot_sort hints) (\<not> is_proof)
        (has_reserve p \<and> (\<not> is_proof \<or> \<not> list_ex creates_many whole)) (functions_in whole) (typed_in p)
    in if is_sane c \<and> list_all (part_fits c) whole \<and> (is_proof \<or> distinct (''E'' # map fst (typed c)))
      then slot_statement c hints p else truth (\<not> is_proof))"

lemma holds_implied: "holds M (fold Imply facts p) z \<longleftrightarrow> ((\<forall>q \<in> set facts. holds M q z) \<longrightarrow> holds M p z)"
  by (induction facts arbitrary: p) auto

locale stated =
  fixes c :: census and hints :: "qdl_advice list" and p :: qdl
  assumes sane: "is_sane c" and typed: "typed c = typed_in p"
    and fit: "list_all (part_fits c) (qdl_parts p @ concat (map advice_parts hints))"
begin

lemma statement_defeated:
  assumes "slotted is_of c" and "qdl_holds M is_of (untyped p) w \<noteq> stronger"
  shows "slotted.ensures is_of c (slot_formula room c hints (untyped p) stronger [])
    (slotted.is_lost M is_of c stronger [] [] w)"
  using fit by (intro reducing.formula_defeats [OF slotted.slot_formula_reduces [OF assms(1)] untyped_fits assms(2)])
    (auto simp: list_all_iff)

subsection \<open>Proofs\<close>

theorem proof_sound:
  assumes "\<not> is_population c" and "has_spares c \<Longrightarrow> can_create is_of w" and "are_sorts is_of"
    and valid: "valid (slot_statement c hints p)"
  shows "qdl_holds M is_of p w"
proof (rule ccontr)
  let ?M = "in_world M w"
  have census: "slotted is_of c" using assms(1,3) sane by unfold_locales simp_all
  interpret slotted ?M is_of c by (rule census)
  assume "\<not> qdl_holds M is_of p w"
  then have typing: "\<forall>(f, kind) \<in> set (typed c). \<forall>arguments. is_of kind (functions_of w f arguments)"
    and "qdl_holds ?M is_of (untyped p) w \<noteq> True" by (simp_all add: typed functions_unused holds_untyped [of M is_of p])
  from forced [OF ensuresD [OF statement_defeated [OF census this(2)]]] obtain who where "is_sorted who"
    and lost: "is_lost True [] [] w who (fst (slot_formula 700 c hints (untyped p) True [] 0 []))"
    unfolding filled_by_def by blast
  moreover from typing assms(1,2) have "lawful (functions_of w)"
    by (auto simp: lawful_def can_create_def dest!: map_of_SomeD)
  ultimately have seen: "sees who [] [] w (slot_sight who w)"
    by (simp add: displays_def sight_simps slot_number_def assms(1))
  from valid have "holds ?M (slot_statement c hints p) (slot_sight who w)" by (simp add: valid_def)
  with lost seen consistent_holds [OF seen] show False
    by (simp add: slot_statement_def is_lost_def assms(1) del: sees.simps)
qed

end

subsection \<open>Refutations\<close>

primrec name_number :: "name \<Rightarrow> nat" where
  "name_number [] = 0"
| "name_number (first # rest) = Suc (of_char first + 256 * name_number rest)"

lemma name_number_eq: "name_number x = name_number y \<Longrightarrow> x = y"
proof (induction x arbitrary: y)
  case (Cons first rest)
  then obtain other others where y: "y = other # others" by (cases y) auto
  from Cons.prems have same: "of_char first + 256 * name_number rest = of_char other + 256 * name_number others"
    by (simp add: y)
  from arg_cong [OF this, of "\<lambda>n. n mod 256"] have "first = other" by simp
  with same have "first = other \<and> name_number rest = name_number others" by simp
  with Cons.IH show ?case by (simp add: y)
qed (metis name_number.simps neq_Nil_conv Zero_not_Suc)

text \<open>The slots by their numbers. The other objects of a sort, if it has any, fill an interval below 0.\<close>

definition population :: "census \<Rightarrow> sorts" where
  "population c kind r \<longleftrightarrow>
    (\<exists>k. has_slot c kind k \<and> r = real (Suc k)) \<or> has_others c kind \<and> floor r = - int (Suc (name_number kind))"

lemma other_objects:
  assumes "has_others c kind"
  shows "infinite {r. population c kind r \<and> \<not> is_numbered c r}"
proof (rule infinite_super [OF _ infinite_Ico])
  let ?n = "real (name_number kind)"
  from assms show "{- ?n - 1..< - ?n} \<subseteq> {r. population c kind r \<and> \<not> is_numbered c r}"
    by (auto simp: population_def is_numbered_def floor_eq_iff)
qed simp

lemma population_slotted:
  assumes "is_sane c"
  shows "slotted (population c) c"
proof (unfold_locales, goal_cases)
  case 1
  have "\<exists>r. population c kind r" for kind
    using infinite_imp_nonempty [OF other_objects, of c kind] hd_in_set [of "slots c kind"]
    by (cases "has_others c kind") (blast, auto simp: has_others_def population_def)
  moreover have "population c kind r \<Longrightarrow> population c other r \<Longrightarrow> kind = other" for kind other r
    by (auto simp: population_def has_slot_def dest: name_number_eq)
  ultimately show ?case by (simp add: are_sorts_def)
next
  case (3 kind)
  from infinite_imp_nonempty [OF other_objects, of c kind] show ?case
    unfolding population_def has_slot_def is_numbered_def by blast
qed (rule assms)

theorem (in stated) refutation_sound:
  assumes population: "is_population c" and "has_reserve p \<Longrightarrow> has_spares c"
    and once: "distinct (''E'' # map fst (typed c))"
    and valid: "qdl_valid p"
  shows "holds M (slot_statement c hints p) z"
proof -
  let ?is_of = "population c" and ?who = "\<lambda>k. real (Suc k)"
  note census = population_slotted [OF sane]
  interpret slotted M ?is_of c by (rule census)
  define F where "F f arguments = (
    if is_builtin f then function_of M f arguments
    else if list_all (is_numbered c) arguments \<and> (f, length arguments) \<in> set (applied c)
      then z (slot_copy f (map slot_index arguments))
    else case map_of (typed c) f of Some kind \<Rightarrow> Eps (?is_of kind) | None \<Rightarrow> 0)" for f arguments
  let ?w = "World F z"
  from once have spare: "\<not> is_numbered c r \<Longrightarrow> F ''E'' [r] = 0" for r
    by (simp add: F_def is_builtin_def map_of_eq_None_iff [THEN iffD2])
  have "can_create ?is_of ?w" if "has_spares c"
    unfolding can_create_def using that
    by (intro allI infinite_super [OF _ other_objects [of c]]) (auto simp: spare has_others_def)
  with valid assms(2) sorts have true: "qdl_holds M ?is_of p ?w" by (simp add: qdl_valid_def)
  have "holds M (fst (slot_formula 700 c hints (untyped p) False [] 0 [])) z"
    if cases: "\<forall>it \<in> set (typed c). \<forall>q \<in> set (value_cases c it). holds M q z"
  proof -
    have typing: "?is_of kind (F f arguments)" if found: "map_of (typed c) f = Some kind" for f kind arguments
    proof -
      have "?is_of kind (z (slot_copy f ks))" if "is_slot_place c f ks" for ks
        using cases map_of_SomeD [OF found] that [folded in_places]
        by (fastforce simp: value_cases_def slot_number_def population population_def)
      moreover have "list_all (is_numbered c) arguments \<Longrightarrow> slot_index ` set arguments \<subseteq> {..<slot_count c}"
        by (auto simp: list_all_iff is_numbered_def)
      ultimately show ?thesis using typed_stem [OF found]
        by (simp add: F_def is_stem_def is_slot_place_def found someI_ex [OF sort_inhabited [OF sorts]])
    qed
    then have "lawful F" by (simp add: lawful_def spare population) (simp add: F_def fun_eq_iff)
    moreover have "z (slot_copy f ks) = F f (map ?who ks)" if "is_slot_place c f ks" for f ks
      using that place_names(8) [OF that] by (auto simp: F_def is_slot_place_def list_all_iff is_numbered_def o_def)
    moreover have "is_sorted ?who" unfolding is_sorted_def by (simp add: population_def has_slot_def)
    ultimately have seen: "sees ?who [] [] ?w z" by (simp add: displays_def slot_number_def population)
    from true once typing have "qdl_holds M ?is_of (untyped p) ?w"
      by (auto simp: holds_untyped [of M _ p] simp flip: typed)
    with settled_toward [OF statement_defeated [OF census, of M ?w False 700] _ seen, of True 0 "[]"] population
    show ?thesis by simp
  qed
  moreover have "holds M (foldr (\<lambda>it. fold Imply (value_cases c it)) items q) z \<longleftrightarrow>
    ((\<forall>it \<in> set items. \<forall>q \<in> set (value_cases c it). holds M q z) \<longrightarrow> holds M q z)" for items q
    by (induction items) (auto simp: holds_implied)
  ultimately show ?thesis by (simp add: slot_statement_def population)
qed

theorem slots_obligation_sound: "toward is_proof (valid (slots_obligation hints p is_proof)) (qdl_valid p)"
proof -
  define whole where "whole = qdl_parts p @ concat (map advice_parts hints)"
  define c where "c = Census (List.map_filter slot_sort hints) (\<not> is_proof)
    (has_reserve p \<and> (\<not> is_proof \<or> \<not> list_ex creates_many whole)) (functions_in whole) (typed_in p)"
  have "toward is_proof (valid (slot_statement c hints p)) (qdl_valid p)"
    if "is_sane c" "list_all (part_fits c) whole" "is_proof \<or> distinct (''E'' # map fst (typed c))"
  proof -
    from that(1,2) interpret stated c hints p by unfold_locales (simp_all add: c_def whole_def)
    have modes: "is_population c \<longleftrightarrow> \<not> is_proof" "has_spares c \<Longrightarrow> has_reserve p"
      "\<not> is_proof \<Longrightarrow> has_reserve p \<Longrightarrow> has_spares c"
      by (simp_all add: c_def)
    from that(3) show ?thesis
    proof (cases is_proof)
      case True
      with modes show ?thesis by (auto simp: qdl_valid_def intro!: proof_sound)
    qed (auto simp: modes(1,3) valid_def intro!: refutation_sound)
  qed
  then show ?thesis unfolding slots_obligation_def Let_def whole_def [symmetric] c_def [symmetric]
    by (cases is_proof) (auto simp: valid_def [of "truth _"] simp del: distinct.simps)
qed

end

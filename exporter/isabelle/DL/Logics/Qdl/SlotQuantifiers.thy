section \<open>QdL in format 2: quantifiers over objects, and other parts that take a slot\<close>

theory SlotQuantifiers
  imports SlotTasks SlotUpdateRuns
begin

definition is_new :: "census \<Rightarrow> nat \<Rightarrow> formula" where
  "is_new c k = And (compare_zero Equal (Var (slot_copy ''E'' [k])))
    (connected_by True (map (\<lambda>j. Compare Unequal (slot_number c j) (slot_number c k)) [0..<k]))"

text \<open>
  A goal about all objects, or an assumption about some, takes a free slot. In the other two cases every
  slot gives an instance, and so may a new object: any one with \<open>E = 0\<close> that is in no earlier slot.
\<close>

definition over_objects :: "census \<Rightarrow> bool \<Rightarrow> name \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> (nat option \<Rightarrow> formula task) \<Rightarrow> formula task" where
  "over_objects c creates kind is_all stronger body = (
    if is_all = stronger \<and> \<not> is_population c then taking c kind (body \<circ> Some) (body None)
    else both False (\<lambda>some new. connected_by is_all (some @ new))
      (one_by_one (map (\<lambda>slot. beyond (case_option 0 Suc slot) (body slot)) (instances c kind)))
      (if has_spares c \<and> creates
        then taking c kind (\<lambda>k. mapped (\<lambda>p. [(if stronger then Imply else And) (is_new c k) p]) (body (Some k)))
          (finished [])
        else finished []))"

text \<open>A tracked term's value gets a slot, where one is free.\<close>

primrec tracking :: "census \<Rightarrow> standing \<Rightarrow> term list \<Rightarrow> formula task \<Rightarrow> formula task" where
  "tracking c bound [] rest = rest"
| "tracking c bound (t # tracked) rest = (case sort_of c bound t of
    None \<Rightarrow> rest
  | Some kind \<Rightarrow> taking c kind
      (\<lambda>k. mapped (Imply (slot_atom c bound (Compare Equal (slot_number c k) t) False))
        (tracking c bound tracked rest)) rest)"

text \<open>Where an assignment runs only once, the object that writes a place may take a slot after those of the place.\<close>

definition with_writer :: "census \<Rightarrow> binders \<Rightarrow> standing \<Rightarrow> target \<Rightarrow> (target \<times> nat option) task" where
  "with_writer c binds bound it = (case writing (target_match c binds bound it) of
    None \<Rightarrow> finished (it, None)
  | Some (i, kind) \<Rightarrow> beyond (foldr (max \<circ> Suc) (target_slots it) 0)
      (taking c kind (\<lambda>k. finished (it, Some k)) (finished (it, None))))"

lemma related_members:
  "list_all2 R xs ys \<Longrightarrow> x \<in> set xs \<Longrightarrow> \<exists>y \<in> set ys. R x y" "list_all2 R xs ys \<Longrightarrow> y \<in> set ys \<Longrightarrow> \<exists>x \<in> set xs. R x y"
  by (induction rule: list_all2_induct; auto)+

context slotted
begin

context
  fixes i kind stronger Q bound olds w and body :: "nat option \<Rightarrow> formula task"
  assumes bare: "is_bare i" and body: "\<And>slot r. Q r \<noteq> stronger \<Longrightarrow>
    defeats stronger (body slot) ((i, kind, slot) # bound) (variables_of w i # olds) (setting w i r)"
begin

lemma instance_lost:
  "ensures (body slot) (\<lambda>who p. stands who kind slot r \<longrightarrow> Q r \<noteq> stronger \<longrightarrow> is_lost stronger bound olds w who p)"
proof (cases "Q r = stronger")
  case False
  show ?thesis by (rule ensures_mono [OF body [OF False]]) (simp add: is_lost_def bare fun_upd_apply)
qed (simp add: ensures_always)

lemma instances_lost:
  "ensures (one_by_one (map (\<lambda>slot. beyond (case_option 0 Suc slot) (body slot)) (instances c kind)))
    (\<lambda>who. list_all2 (\<lambda>slot p. stands who kind slot (case_option r who slot) \<longrightarrow> Q (case_option r who slot) \<noteq> stronger \<longrightarrow>
      is_lost stronger bound olds w who p) (instances c kind))"
proof (intro ensures_each ensures_beyond, goal_cases)
  case (1 slot early)
  show ?case by (rule ensures_mono [OF instance_lost [of slot "case_option r early slot"]]) (cases slot; simp)
qed

lemma witness_lost:
  assumes "is_of kind r" and "Q r \<noteq> stronger"
  shows "defeats stronger (over_objects c creates kind stronger stronger body) bound olds w"
proof (cases "is_population c")
  case True
  have lost: "is_lost stronger bound olds w who (connected_by stronger (some @ new))"
    if each: "list_all2 (\<lambda>slot p. stands who kind slot (case_option r who slot) \<longrightarrow>
      Q (case_option r who slot) \<noteq> stronger \<longrightarrow>
      is_lost stronger bound olds w who p) (instances c kind) some" for who some new
    unfolding is_lost_def [of _ _ _ _ _ "connected_by _ _"]
  proof (intro allI impI)
    fix z
    assume seen: "sees who bound olds w z"
    with candidates_cover [OF sees_displays assms(1)] True obtain slot
      where "slot \<in> set (instances c kind)" and stands: "stands who kind slot r" by (fastforce simp: instances_def)
    moreover from stands have "case_option r who slot = r" by (cases slot) (simp_all add: stands_def)
    ultimately obtain p where "p \<in> set some" and "is_lost stronger bound olds w who p"
      using related_members(1) [OF each, of slot] assms(2) by auto
    with seen show "holds M (connected_by stronger (some @ new)) z \<noteq> stronger" by (auto simp: is_lost_def)
  qed
  show ?thesis unfolding over_objects_def using True
    by (simp only: simp_thms if_False) (rule ensures_first [OF instances_lost [of r]], erule lost)
next
  case False
  have "defeats stronger (taking c kind (body \<circ> Some) (body None)) bound olds w"
    using assms False unfolding o_def
    by (intro ensures_taking exI [of _ r] conjI assms(1) ensures_mono [OF instance_lost [of _ r]])
      (simp_all add: stands_def)
  with False show ?thesis by (simp add: over_objects_def)
qed

lemma new_object_lost:
  assumes seen: "sees who bound olds w z" and "has_spares c" and fails: "\<And>r. is_of kind r \<Longrightarrow> Q r \<noteq> stronger"
  shows "ensures
    (taking c kind (\<lambda>k. mapped (\<lambda>p. [(if stronger then Imply else And) (is_new c k) p]) (body (Some k))) (finished []))
    (\<lambda>who new. \<forall>p \<in> set new. is_lost stronger bound olds w who p)"
proof (rule ensures_taking, goal_cases)
  case (1 k early)
  with seesD(2) [OF seen] assms(2) have "infinite ({r. is_of kind r \<and> functions_of w ''E'' [r] = 0} - early ` {..<k})"
    by (simp add: lawful_def)
  from infinite_imp_nonempty [OF this]
  obtain r where r: "is_of kind r" "functions_of w ''E'' [r] = 0" "\<forall>j < k. early j \<noteq> r" by blast
  from 1(2) sane assms(2) have "is_slot_place c ''E'' [k]" by (simp add: is_slot_place_def has_slot_def is_sane_def)
  with r 1(2) have "holds M (is_new c k) z" if "sees who bound olds w z" "\<forall>j < k. who j = early j" "who k = r" for who z
    using that(2,3) by (simp add: is_new_def has_slot_def seesD(3,4) [OF that(1)])
  with r(1) 1(2) fails [OF r(1)] show ?case
    by (intro exI [of _ r] conjI r(1) ensures_mapped [OF instance_lost [of _ r]]) (auto simp: stands_def is_lost_def)
qed (simp add: ensures_finished)

lemma all_instances_lost:
  assumes fails: "\<And>r. is_of kind r \<Longrightarrow> Q r \<noteq> stronger"
  shows "defeats stronger (over_objects c creates kind (\<not> stronger) stronger body) bound olds w"
proof (rule defeats_assuming)
  fix who0 z0
  assume seen: "sees who0 bound olds w z0"
  define r where "r = Eps (stands who0 kind None)"
  have stands: "stands who kind slot (case_option r who slot)" if "is_sorted who" "slot \<in> set (instances c kind)"
    for who slot
  proof -
    have "stands who kind None = stands who0 kind None" by (simp add: fun_eq_iff stands_def)
    with instances_stand [OF that] someI_ex [of "stands who0 kind None", folded r_def] show ?thesis
      by (cases slot) (metis option.case(1), auto simp: stands_def)
  qed
  have "is_lost stronger bound olds w who p"
    if "is_sorted who" "p \<in> set some" "list_all2 (\<lambda>slot p. stands who kind slot (case_option r who slot) \<longrightarrow>
      Q (case_option r who slot) \<noteq> stronger \<longrightarrow>
        is_lost stronger bound olds w who p) (instances c kind) some" for who some p
    using related_members(2) [OF that(3,2)] stands [OF that(1)] fails stands_def [THEN iffD1, THEN conjunct1] by blast
  then have some: "ensures (one_by_one (map (\<lambda>slot. beyond (case_option 0 Suc slot) (body slot)) (instances c kind)))
      (\<lambda>who some. \<forall>p \<in> set some. is_lost stronger bound olds w who p)"
    by (intro ensures_mono [OF instances_lost [of r]]) blast
  have different: "((\<not> stronger) = stronger \<and> P) = False" for P by simp
  let ?all_lost = "\<lambda>who new. \<forall>p \<in> set new. is_lost stronger bound olds w who p"
  have choice: "(P \<Longrightarrow> ensures T ?all_lost) \<Longrightarrow> ensures (if P then T else finished []) ?all_lost" for P T
    by (simp add: ensures_finished)
  show ?thesis unfolding over_objects_def different if_False
    by (rule ensures_both [OF some choice [OF new_object_lost [OF seen _ fails]]]; (cases stronger)?;
      auto simp: is_lost_def)
qed

theorem over_objects_defeats:
  "after is_all (is_of kind) Q \<noteq> stronger \<Longrightarrow>
    defeats stronger (over_objects c creates kind is_all stronger body) bound olds w"
proof (cases "is_all = stronger")
  case True
  assume "after is_all (is_of kind) Q \<noteq> stronger"
  with True obtain r where "is_of kind r" and "Q r \<noteq> stronger" by (cases stronger) auto
  with True show ?thesis by (simp only: witness_lost not_False_eq_True)
next
  case False
  then have opposite: "is_all = (\<not> stronger)" by simp
  assume "after is_all (is_of kind) Q \<noteq> stronger"
  then show ?thesis unfolding opposite by (intro all_instances_lost) (cases stronger; auto)
qed

end

lemma tracking_defeats:
  assumes "defeats True rest bound olds w"
  shows "\<forall>t \<in> set tracked. term_fits c t \<Longrightarrow> defeats True (tracking c bound tracked rest) bound olds w"
proof (induction tracked)
  case (Cons t tracked)
  then have fits: "term_fits c t" and later: "defeats True (tracking c bound tracked rest) bound olds w" by simp_all
  show ?case
  proof (rule defeats_assuming, cases "sort_of c bound t", goal_cases)
    case (2 who z kind)
    have "is_of kind (worth M t w)" by (rule sort_of_sound [OF seesD(2) [OF 2(1)] 2(2) sees_sort [OF 2(1)]])
    moreover have "holds M (slot_atom c bound (Compare Equal (slot_number c k) t) False) z"
      if "sees who bound olds w z" "has_slot c kind k" "who k = worth M t w" for who z k
      using that(2,3) slot_equation(1) [OF that(1) fits, of "slot_number c k" k False] seesD(3) [OF that(1)]
      by (simp add: has_slot_def)
    ultimately show ?case unfolding tracking.simps 2(2) option.case
      by (intro ensures_taking assms exI [of _ "worth M t w"] conjI ensures_mapped [OF later]) (auto simp: is_lost_def)
  qed (simp add: assms)
qed (simp add: assms)

end

context conditioned
begin

lemma writer_found:
  assumes changes: "changes_of a = Some (binds, changes)" and ran: "qdl_run M is_of a w w'"
    and it: "it \<in> set (targets_of c changes)"
    and updating: "\<And>who z. sees who bound olds w z \<Longrightarrow> updating M is_of c condition a binds changes who bound olds w z"
  shows "ensures (with_writer c binds bound it)
    (\<lambda>who item. fst item = it \<and> (\<forall>z. sees who bound olds w z \<longrightarrow> is_writer who binds bound w w' it (snd item)))"
proof (cases "writing (target_match c binds bound it)")
  case (Some found)
  then obtain i kind where writing: "writing (target_match c binds bound it) = Some (i, kind)" by fastforce
  then have member: "(i, kind) \<in> set binds"
    by (cases "target_match c binds bound it")
      (auto simp: target_match_def length_Suc_conv dest!: matched_parts split: if_splits)
  let ?hits = "\<lambda>who. hitting who binds (zip (target_terms it) (target_slots it)) w"
  let ?gives = "\<lambda>who here. here \<in> ?hits who \<and>
    functions_of w' (target_function it) (map who (target_slots it)) = new_worth M is_of (target_value it) here"
  have given: "?hits who = {} \<or> Ex (?gives who)" if "sees who bound olds w z" for who z
    using ran updating.becomes_at [OF updating [OF that] it that] unfolding run_assignment [OF changes] by blast
  have late: "k \<in> set ks \<Longrightarrow> k < foldr (max \<circ> Suc) ks 0" for k ks by (induction ks) (auto simp del: max_Suc_Suc)
  show ?thesis unfolding with_writer_def writing option.case prod.case
  proof (intro ensures_beyond ensures_taking, goal_cases)
    case (1 early k later)
    obtain r where "is_of kind r" and r: "Ex (?gives early) \<Longrightarrow> \<exists>here. ?gives early here \<and> variables_of here i = r"
      using sort_inhabited [OF sorts, of kind] is_bindingD(2) [OF _ member] unfolding hitting_def by blast
    have "is_writer who binds bound w w' it (Some k)"
      if "sees who bound olds w z" "who k = r" "\<forall>j < foldr (max \<circ> Suc) (target_slots it) 0. who j = early j" for who z
    proof -
      from that(3) late have slots: "k \<in> set (target_slots it) \<Longrightarrow> who k = early k" for k by blast
      then have same: "map who (target_slots it) = map early (target_slots it)" "?hits who = ?hits early"
        by (simp_all add: hitting_def case_prod_beta Ball_def slots [OF set_zip_rightD])
      from \<open>is_of kind r\<close> 1(2) that(2) have "stands who kind (Some k) r" by (simp add: stands_def)
      with given [OF that(1)] r show ?thesis unfolding is_writer_def Let_def same writing by metis
    qed
    with \<open>is_of kind r\<close> show ?case by (intro exI [of _ r] conjI ensures_finished) auto
  qed (simp add: ensures_finished is_writer_def)
qed (simp add: with_writer_def ensures_finished is_writer_def)

end

end

section \<open>QdL in format 2: a rate that is affine for the slots is so for all objects\<close>

theory SlotRates
  imports LinearFields SlotFlows
begin

lemma known_iff [simp]:
  "map_valued f first = Known b \<longleftrightarrow> (\<exists>a. first = Known a \<and> b = f a)"
  "known_with g first second = Known d \<longleftrightarrow> (\<exists>a a'. first = Known a \<and> second = Known a' \<and> d = g a a')"
  by (cases first; cases second; auto)+

lemma all_known_iff: "all_known (map convert terms) = Known found \<longleftrightarrow> list_all2 (\<lambda>t a. convert t = Known a) terms found"
  by (induction terms arbitrary: found) (auto simp: list_all2_Cons1)

lemma argument_slot_iff: "argument_slot t slot result = Known k \<Longrightarrow> slot = Some (Some k)"
  by (cases result) (auto split: option.splits)

definition only_variables :: "objects \<Rightarrow> bool" where
  "only_variables known \<longleftrightarrow> (\<forall>t slot. map_of known t = Some slot \<longrightarrow> (\<exists>i. t = Var i))"

context
  fixes known :: objects
  assumes only_variables: "only_variables known"
begin

lemma variables: "map_of known t = Some slot \<Longrightarrow> \<exists>i. t = Var i"
  using only_variables by (simp add: only_variables_def)

lemma no_object: "\<forall>i. t \<noteq> Var i \<Longrightarrow> map_of known t = None"
  using variables by (cases "map_of known t") auto

lemma known_variable:
  assumes "slot_value c False known (Var x) = Known v"
  obtains "map_of known (Var x) = None" and "v = Var x" | k where "map_of known (Var x) = Some (Some k)"
  using assms by (cases "map_of known (Var x)"; cases "the (map_of known (Var x))") auto

lemma known_function:
  assumes "slot_value c False known (Apply f terms) = Known v" and "\<not> is_builtin f"
  obtains ks where "v = Var (slot_copy f ks)" and "list_all2 (\<lambda>t k. map_of known t = Some (Some k)) terms ks"
  using assms by (auto simp: no_object all_known_iff dest!: argument_slot_iff elim!: list_all2_mono intro!: that)

lemma known_builtin:
  assumes "slot_value c False known (Apply f terms) = Known v" and "is_builtin f"
  obtains found where "v = Apply f found" and "\<And>t. t \<in> set terms \<Longrightarrow> \<exists>a \<in> set found. slot_value c False known t = Known a"
proof -
  from assms obtain found where "v = Apply f found"
    and each: "list_all2 (\<lambda>t a. slot_value c False known t = Known a) terms found"
    by (auto simp: no_object all_known_iff)
  moreover from each have "\<forall>t \<in> set terms. \<exists>a \<in> set found. slot_value c False known t = Known a" by induction auto
  ultimately show ?thesis using that by blast
qed

lemma known_reads:
  "slot_value c False known e = Known v \<Longrightarrow> \<not> term_any_free (\<lambda>x. map_of known (Var x) = Some None) e"
proof (induction e arbitrary: v)
  case (Apply f terms)
  show ?case
  proof (cases "is_builtin f")
    case True
    with Apply.prems show ?thesis by (elim known_builtin) (use Apply.IH in \<open>fastforce simp: list_ex_iff\<close>)+
  next
    case False
    with Apply.prems obtain ks where "list_all2 (\<lambda>t k. map_of known t = Some (Some k)) terms ks"
      by (rule known_function)
    then show ?thesis by induction (use variables in fastforce)+
  qed
qed (auto simp: no_object)

end

context flowing
begin

lemma rate_variables:
  assumes "(place, e) \<in> set rates" and "ks \<in> set (own_slots c binds place)"
  shows "only_variables (rate_objects binds bound place ks)"
  using rate_objects_cases [OF assms(1) list_all2_lengthD [OF assms(2) [unfolded in_own_slots]]]
  unfolding only_variables_def by metis

lemma some_slots:
  assumes "(place, e) \<in> set rates"
  obtains ks v where "ks \<in> set (own_slots c binds place)" and "map_of system (rate_name place ks) = Some v"
    and "slot_value c False (rate_objects binds bound place ks) e = Known v"
proof -
  from can distinct_binders have "slots c (kind_in binds i) \<noteq> []" if "i \<in> fst ` set binds" for i
    using that by (auto simp: can_flow_def list_all_iff kind_in_def)
  with own_bound [OF assms]
  have "map (\<lambda>i. hd (slots c (kind_in binds i))) (own_variables place) \<in> set (own_slots c binds place)"
    unfolding in_own_slots list_all2_map1 list_all2_same by (simp add: subset_code(1) flip: in_slots)
  with system_has [OF assms this] that show ?thesis by blast
qed

text \<open>A cell has one rate.\<close>

lemma one_rate:
  assumes first: "(place, e) \<in> set rates" "are_objects is_of binds chosen"
    and second: "(place', e') \<in> set rates" "are_objects is_of binds chosen'"
    and same: "cell_at place chosen = cell_at place' chosen'"
  shows "worth M e (binding binds chosen v) = worth M e' (binding binds chosen' v)"
proof -
  from same have name: "rate_name place [] = rate_name place' []"
    and objects: "map chosen (own_variables place) = map chosen' (own_variables place')"
    by (cases rule: place_cases [OF first(1)]; cases rule: place_cases [OF second(1)]; simp)+
  have "kind_in binds i = kind_in binds j" if "i \<in> fst ` set binds" "j \<in> fst ` set binds" "chosen i = chosen' j" for i j
    using that first(2) second(2) sort_unique [OF sorts] unfolding objects_iff by metis
  note kinds = this
  from map_eq_imp_length_eq [OF objects] objects own_bound [OF first(1)] own_bound [OF second(1)]
  have "map (kind_in binds) (own_variables place) = map (kind_in binds) (own_variables place')"
    by (induction rule: list_induct2) (simp_all add: kinds)
  moreover from can
  have "inj_on (\<lambda>(place, _). (rate_name place [], map (kind_in binds) (own_variables place))) (set rates)"
    by (simp add: can_flow_def distinct_map)
  ultimately have equal: "place' = place" "e' = e" using inj_onD [OF _ _ first(1) second(1)] name by fastforce+
  obtain ks d where ks: "ks \<in> set (own_slots c binds place)"
    and known: "slot_value c False (rate_objects binds bound place ks) e = Known d" by (rule some_slots [OF first(1)])
  have "map_of (rate_objects binds bound place ks) (Var x) = Some None" if "x \<in> fst ` set binds"
    "x \<notin> set (own_variables place)" for x
  proof -
    from first(1) that(2) have "map_of (zip (place_arguments place) (map Some ks)) (Var x) = None"
      by (cases rule: place_cases) (auto simp: map_of_eq_None_iff elim: in_set_zipE)
    with that(1) distinct_binders show ?thesis
      by (auto simp: rate_objects_def map_add_def objects_of_lookup without_slots_lookup)
  qed
  with objects show ?thesis unfolding equal
    by (intro worth_same [OF known_reads [OF rate_variables [OF first(1) ks] known]]) (simp_all, blast)
qed

text \<open>The world in which the moving cells are as in \<open>s\<close>.\<close>

definition moved :: "(cell \<Rightarrow> real) \<Rightarrow> world" where
  "moved s = world_of (\<lambda>it. if it \<in> moving then s it else content w it)"

definition cells_of :: "real set \<Rightarrow> cell set" where
  "cells_of objects = {it \<in> moving. \<forall>f arguments. it = FunctionCell f arguments \<longrightarrow> set arguments \<subseteq> objects}"

lemma finite_cells: "finite objects \<Longrightarrow> finite (cells_of objects)"
proof (rule finite_subset)
  show "cells_of objects \<subseteq> (\<Union>(place, e) \<in> set rates. insert (VariableCell (rate_name place []))
    (FunctionCell (place_function place) ` {xs. set xs \<subseteq> objects \<and> length xs = length (own_variables place)}))"
    by (clarsimp simp: cells_of_def moving_def, rule bexI [rotated], assumption, erule place_cases) auto
qed (auto simp: finite_lists_length_eq)

lemma moved_builtin: "is_builtin f \<Longrightarrow> functions_of (moved s) f = functions_of w f"
  by (auto simp: fun_eq_iff moved_def moving_def elim!: place_cases)

context
  fixes place e chosen ks objects
  assumes member: "(place, e) \<in> set rates" and chosen: "are_objects is_of binds chosen"
    and ks: "ks \<in> set (own_slots c binds place)"
    and own: "chosen ` set (own_variables place) \<subseteq> objects" and outer: "variables_of w ` fst ` set bound \<subseteq> objects"
begin

abbreviation (input) read :: "term \<Rightarrow> (cell \<Rightarrow> real) \<Rightarrow> real" where
  "read d s \<equiv> worth M d (binding binds chosen (moved s))"

abbreviation (input) at_start :: "term \<Rightarrow> real" where
  "at_start d \<equiv> worth M d (binding binds chosen w)"

abbreviation (input) slotted_as :: "term \<Rightarrow> term \<Rightarrow> bool" where
  "slotted_as d v \<equiv> slot_value c False (rate_objects binds bound place ks) d = Known v"

lemmas only = rate_variables [OF member ks]

lemma object_read:
  assumes "map_of (rate_objects binds bound place ks) t = Some (Some k)"
  shows "read t s = at_start t \<and> at_start t \<in> objects \<and> k < slot_count c \<and> is_of (slot_sorts c ! k) (at_start t)"
  using member list_all2_lengthD [OF ks [unfolded in_own_slots]] assms
proof (cases rule: rate_objects_cases)
  case quantified: (own i j)
  with ks have "has_slot c (kind_in binds i) k" by (auto simp: in_own_slots list_all2_iff)
  with quantified set_zip_rightD [OF quantified(3)] own chosen [unfolded objects_iff, rule_format, of i] show ?thesis
    by (simp add: has_slot_def image_subset_iff)
next
  case scoped: (outer i kind)
  then have "VariableCell i \<notin> moving" by (auto simp: moving_def elim!: place_cases)
  moreover from imageI [OF map_of_SomeD [OF scoped(3)], of fst] outer have "variables_of w i \<in> objects" by (simp, blast)
  ultimately show ?thesis using scoped(1,2) sees_bound [OF seen scoped(3)]
    by (auto simp: moved_def stands_def has_slot_def)
qed simp

lemma variable_read:
  assumes "slotted_as (Var x) v"
  shows "(\<forall>s. read (Var x) s = at_start (Var x)) \<or>
    evolves system v \<and> (\<exists>it \<in> cells_of objects. \<forall>s. read (Var x) s = s it)"
proof (rule known_variable [OF only assms], goal_cases)
  case 1
  have "VariableCell x \<in> moving \<Longrightarrow> defines system x"
    using system_defines [of "Var x" _ "[]"]
    by (auto simp: moving_def in_own_slots place_worth eq_commute [of "VariableCell x"])
  with 1(2) rate_objects_real [OF 1(1)] show ?case
    by (cases "VariableCell x \<in> moving") (auto simp: moved_def cells_of_def intro!: exI [of _ "VariableCell x"])
qed (use object_read in blast)

lemma function_read:
  assumes "slotted_as (Apply f terms) v" and "\<not> is_builtin f"
  shows "(\<forall>s. read (Apply f terms) s = at_start (Apply f terms)) \<or>
    evolves system v \<and> (\<exists>it \<in> cells_of objects. \<forall>s. read (Apply f terms) s = s it)"
proof -
  let ?arguments = "map (\<lambda>t. at_start t) terms"
  obtain js where v: "v = Var (slot_copy f js)"
    and "list_all2 (\<lambda>t k. map_of (rate_objects binds bound place ks) t = Some (Some k)) terms js"
    by (rule known_function [OF only assms])
  from this(2) have facts: "map (\<lambda>t. read t s) terms = ?arguments \<and> set ?arguments \<subseteq> objects \<and>
    list_all2 (\<lambda>k r. k < slot_count c \<and> is_of (slot_sorts c ! k) r) js ?arguments" for s
    by induction (auto dest!: object_read [where s = s] simp del: map_eq_conv set_map)
  have "defines system (slot_copy f js)" if "FunctionCell f ?arguments \<in> moving"
  proof -
    from that obtain other d some where "(other, d) \<in> set rates" "are_objects is_of binds some"
      "FunctionCell f ?arguments = cell_at other some" by (auto simp: moving_def)
    note found = this
    from this(1,3)
    have "other = Apply f (map Var (own_variables other))" and same: "?arguments = map some (own_variables other)"
      by (cases rule: place_cases; simp)+
    with system_defines [OF found(1) sorted_slots [OF found(1,2)], of js] facts [THEN conjunct2, THEN conjunct2]
    show ?thesis unfolding same list_all2_map2 by (metis place_forms(4))
  qed
  moreover have "read (Apply f terms) s = content (moved s) (FunctionCell f ?arguments)" for s
    using assms(2) by (simp only: worth_simps facts binding_simps content.simps not_False_eq_True)
  moreover have "at_start (Apply f terms) = content w (FunctionCell f ?arguments)" using assms(2) by simp
  moreover have "content (moved s) it = (if it \<in> moving then s it else content w it)" for s it by (simp add: moved_def)
  moreover have "FunctionCell f ?arguments \<in> moving \<Longrightarrow> FunctionCell f ?arguments \<in> cells_of objects"
    using facts [THEN conjunct2, THEN conjunct1] by (simp add: cells_of_def)
  ultimately show ?thesis unfolding v term_any_free.simps by metis
qed

lemma resting_read: "slotted_as d v \<Longrightarrow> \<not> evolves system v \<Longrightarrow> read d s = at_start d"
proof (induction d arbitrary: v)
  case (Var x)
  with variable_read show ?case by blast
next
  case (Apply f terms)
  show ?case
  proof (cases "is_builtin f")
    case True
    obtain found where "v = Apply f found" and "\<And>t. t \<in> set terms \<Longrightarrow> \<exists>a \<in> set found. slotted_as t a"
      using known_builtin [OF only Apply.prems(1) True] by blast
    with Apply.IH Apply.prems(2) have "t \<in> set terms \<Longrightarrow> read t s = at_start t" for t by (fastforce simp: list_ex_iff)
    with builtin_same [of "in_world M (moved s)" f "in_world M w"] show ?thesis
      by (simp add: worth_def moved_builtin [OF True] cong: map_cong)
  qed (use function_read Apply.prems in blast)
qed (auto simp: no_object [OF only] worth_def)

lemma affine_read: "slotted_as d v \<Longrightarrow> affine system v \<Longrightarrow> affine_on (cells_of objects) (read d)"
proof -
  let ?affine = "\<lambda>d. affine_on (cells_of objects) (read d)"
  have resting: "?affine d" if "slotted_as d v" "\<not> evolves system v" for d v
    by (simp add: resting_read [OF that] fixed)
  have leaf: "?affine d" if "(\<forall>s. read d s = at_start d) \<or> Q \<and> (\<exists>it \<in> cells_of objects. \<forall>s. read d s = s it)" for d Q
    using that by (auto intro: fixed coordinate)
  have scaled: "?affine d" if "?affine a" "\<And>s. read d s = r * read a s" for a d r
    by (rule affine_combination [OF that(1,1), of _ r 0]) (simp add: that(2))
  note plain = no_object [OF only]
  show "slotted_as d v \<Longrightarrow> affine system v \<Longrightarrow> ?affine d"
  proof (induction d arbitrary: v)
    case (Var x)
    show ?case by (rule leaf [OF variable_read [OF Var(1)]])
  next
    case (Neg a)
    then show ?case by (intro scaled [of a "Neg a" "- 1"]) (auto simp: plain worth_def)
  next
    case (Add a b)
    then show ?case
      by (intro affine_combination [of _ "read a" "read b" "read (Add a b)" 1 1]) (auto simp: plain worth_def)
  next
    case (Sub a b)
    then show ?case
      by (intro affine_combination [of _ "read a" "read b" "read (Sub a b)" 1 "- 1"]) (auto simp: plain worth_def)
  next
    case (Mul a b)
    then have "(\<forall>s. read a s = at_start a) \<and> ?affine b \<or> (\<forall>s. read b s = at_start b) \<and> ?affine a"
      by (auto simp: plain dest: resting_read)
    then show ?case
      by (elim disjE conjE)
        (erule scaled [of _ _ "at_start a"], simp add: worth_def, erule scaled [of _ _ "at_start b"],
          simp add: worth_def)
  next
    case (Div a b)
    then have "\<forall>s. read b s = at_start b" and "?affine a" by (auto simp: plain dest: resting_read)
    then show ?case by (elim scaled [of _ _ "inverse_in M (at_start b)"]) (simp add: worth_def)
  next
    case (Apply f terms)
    show ?case
    proof (cases "is_builtin f")
      case True
      with Apply.prems show ?thesis by (intro resting [OF Apply.prems(1)]) (auto simp: plain)
    qed (rule leaf [OF function_read [OF Apply.prems(1)]])
  qed (rule resting, assumption, force simp: plain)+
qed

end

end

end

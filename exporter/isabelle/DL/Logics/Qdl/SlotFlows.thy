section \<open>QdL in format 2: the equations of a flow\<close>

theory SlotFlows
  imports SlotUpdates
begin

text \<open>A place has distinct quantified variables for its arguments, and its rate reads no other one.\<close>

definition own_variables :: "term \<Rightarrow> name list" where
  "own_variables place = map (\<lambda>t. case t of Var i \<Rightarrow> i | _ \<Rightarrow> []) (place_arguments place)"

definition kind_in :: "binders \<Rightarrow> name \<Rightarrow> name" where
  "kind_in binds i = (case map_of binds i of Some kind \<Rightarrow> kind | None \<Rightarrow> [])"

definition own_slots :: "census \<Rightarrow> binders \<Rightarrow> term \<Rightarrow> nat list list" where
  "own_slots c binds place = product_lists (map (slots c \<circ> kind_in binds) (own_variables place))"

definition rate_name :: "term \<Rightarrow> nat list \<Rightarrow> name" where
  "rate_name place ks = (case place of Var x \<Rightarrow> x | _ \<Rightarrow> slot_copy (place_function place) ks)"

definition rate_objects :: "binders \<Rightarrow> standing \<Rightarrow> term \<Rightarrow> nat list \<Rightarrow> objects" where
  "rate_objects binds bound place ks =
    zip (place_arguments place) (map Some ks) @ objects_of (without_slots binds bound)"

definition slot_rate :: "census \<Rightarrow> binders \<Rightarrow> standing \<Rightarrow> term \<Rightarrow> term \<Rightarrow> nat list \<Rightarrow> term option" where
  "slot_rate c binds bound place e ks =
    (case slot_value c False (rate_objects binds bound place ks) e of Known v \<Rightarrow> Some v | _ \<Rightarrow> None)"

definition slot_rates :: "census \<Rightarrow> binders \<Rightarrow> (term \<times> term) list \<Rightarrow> standing \<Rightarrow> equations" where
  "slot_rates c binds rates bound = concat (map (\<lambda>(place, e).
    map (\<lambda>ks. (rate_name place ks, or_zero (slot_rate c binds bound place e ks))) (own_slots c binds place)) rates)"

fun can_move :: "census \<Rightarrow> binders \<Rightarrow> standing \<Rightarrow> term \<Rightarrow> bool" where
  "can_move c binds bound (Var x) \<longleftrightarrow> is_real_in (without_slots binds bound) x"
| "can_move c binds bound (Apply f terms) \<longleftrightarrow> (let names = own_variables (Apply f terms) in
    terms = map Var names \<and> distinct names \<and> list_all (among (map fst binds)) names \<and> \<not> is_builtin f \<and>
    map_of (typed c) f = None \<and> \<not> (is_population c \<and> has_spares c \<and> f = ''E''))"
| "can_move c binds bound _ \<longleftrightarrow> False"

definition can_flow :: "census \<Rightarrow> binders \<Rightarrow> (term \<times> term) list \<Rightarrow> standing \<Rightarrow> bool" where
  "can_flow c binds rates bound \<longleftrightarrow> distinct (map fst binds) \<and> list_all (\<lambda>it. slots c (snd it) \<noteq> []) binds \<and>
    list_all (\<lambda>(place, e). can_move c binds bound place \<and>
      list_all (\<lambda>ks. slot_rate c binds bound place e ks \<noteq> None) (own_slots c binds place)) rates \<and>
    distinct (map (\<lambda>(place, _). (rate_name place [], map (kind_in binds) (own_variables place))) rates) \<and>
    distinct (concat (map (\<lambda>(place, _). map (rate_name place) (own_slots c binds place)) rates))"

lemma own_variables_simps [simp]: "own_variables (Var x) = []" "own_variables (Apply f (map Var names)) = names"
  by (simp_all add: own_variables_def o_def)

lemma in_own_slots:
  "ks \<in> set (own_slots c binds place) \<longleftrightarrow> list_all2 (\<lambda>k i. has_slot c (kind_in binds i) k) ks (own_variables place)"
  by (simp add: own_slots_def product_lists_set list_all2_map2)

subsection \<open>A world as one function\<close>

datatype (plugins only:) cell = VariableCell name | FunctionCell name "real list"

primrec content :: "world \<Rightarrow> cell \<Rightarrow> real" where
  "content w (VariableCell x) = variables_of w x"
| "content w (FunctionCell f arguments) = functions_of w f arguments"

definition world_of :: "(cell \<Rightarrow> real) \<Rightarrow> world" where
  "world_of s = World (\<lambda>f arguments. s (FunctionCell f arguments)) (\<lambda>x. s (VariableCell x))"

lemma world_of_simps [simp]:
  "content (world_of s) it = s it" "world_of (content w) = w"
  "functions_of (world_of s) f arguments = s (FunctionCell f arguments)"
  "variables_of (world_of s) x = s (VariableCell x)"
  by (cases it) (simp_all add: world_of_def)

definition cell_at :: "term \<Rightarrow> state \<Rightarrow> cell" where
  "cell_at place chosen =
    (case place of Var x \<Rightarrow> VariableCell x | _ \<Rightarrow> FunctionCell (place_function place) (map chosen (own_variables place)))"

lemma place_forms [simp]:
  "cell_at (Var x) chosen = VariableCell x"
  "cell_at (Apply f (map Var names)) chosen = FunctionCell f (map chosen names)"
  "rate_name (Var x) ks = x" "rate_name (Apply f terms) ks = slot_copy f ks"
  by (simp_all add: cell_at_def rate_name_def)

locale flowing = slotted +
  fixes binds rates domain who bound olds w z
  assumes fit: "list_all (part_fits c) (program_parts (Evolve binds rates domain))"
    and can: "can_flow c binds rates bound" and seen: "sees who bound olds w z"
begin

abbreviation system :: equations where
  "system \<equiv> slot_rates c binds rates bound"

definition moving :: "cell set" where
  "moving = {cell_at place chosen | place e chosen. (place, e) \<in> set rates \<and> are_objects is_of binds chosen}"

lemma movingI: "(place, e) \<in> set rates \<Longrightarrow> are_objects is_of binds chosen \<Longrightarrow> cell_at place chosen \<in> moving"
  unfolding moving_def by blast

lemma distinct_binders: "distinct (map fst binds)" and binder_bare: "i \<in> fst ` set binds \<Longrightarrow> is_bare i"
  and rate_fits: "(place, e) \<in> set rates \<Longrightarrow> term_fits c place \<and> term_fits c e"
  using can fit by (auto simp: can_flow_def pairs_fit)

lemma objects_iff: "are_objects is_of binds chosen \<longleftrightarrow> (\<forall>i \<in> fst ` set binds. is_of (kind_in binds i) (chosen i))"
  using distinct_binders by (auto simp: are_objects_def kind_in_def)

lemma some_objects: "\<exists>chosen. are_objects is_of binds chosen"
  using binding_exists [OF sorts distinct_binders] is_binding_iff by blast

lemma place_cases:
  assumes "(place, e) \<in> set rates"
  obtains (variable) x where "place = Var x" "is_bare x" "x \<notin> fst ` set binds" "map_of bound x = None"
  | (applied) f names where "place = Apply f (map Var names)" "distinct names" "set names \<subseteq> fst ` set binds"
    "\<not> is_builtin f" "(f, length names) \<in> set (applied c)" "map_of (typed c) f = None"
    "\<not> (has_spares c \<and> f = ''E'' \<and> length names = 1)"
proof -
  from assms can have moves: "can_move c binds bound place" by (auto simp: can_flow_def list_all_iff)
  from assms fit have single: "has_spares c \<Longrightarrow> is_existence place \<Longrightarrow> is_population c \<or> binds = []"
    by (force simp: part_fits.simps(4) list_ex_iff)
  show ?thesis
  proof (cases place)
    case (Var x)
    with moves rate_fits [OF assms] show ?thesis
      by (intro variable [OF Var])
        (auto simp: is_real_in_def without_slots_lookup map_of_eq_None_iff split: option.splits)
  next
    case (Apply f terms)
    with moves obtain names where names: "place = Apply f (map Var names)" by (auto simp: Let_def)
    with moves single rate_fits [OF assms] show ?thesis
      by (intro applied [OF names]) (auto simp: list_all_iff among_iff is_existence_def length_Suc_conv)
  qed (use moves in simp_all)
qed

lemma own_bound: "(place, e) \<in> set rates \<Longrightarrow> set (own_variables place) \<subseteq> fst ` set binds"
  by (erule place_cases) simp_all

lemma place_worth:
  assumes "(place, e) \<in> set rates"
  shows "worth M place (binding binds chosen v) = content v (cell_at place chosen) \<and>
    (is_place M place (binding binds chosen v) f arguments \<longleftrightarrow> cell_at place chosen = FunctionCell f arguments) \<and>
    (cell_at place chosen = VariableCell x \<longleftrightarrow> place = Var x)"
  using assms
proof (cases rule: place_cases)
  case (applied g names)
  from applied(3) have "map (\<lambda>e. worth M e (binding binds chosen v)) (map Var names) = map chosen names" by auto
  with applied(1,4) show ?thesis by (auto simp: is_place_def simp del: map_map map_eq_conv)
qed (simp add: is_place_def)

lemma evolves_cells: "evolves_at M is_of binds rates flow t \<longleftrightarrow>
    (\<forall>chosen place e. (place, e) \<in> set rates \<longrightarrow> are_objects is_of binds chosen \<longrightarrow>
      has_rate (\<lambda>u. content (flow u) (cell_at place chosen)) t (worth M e (binding binds chosen (flow t)))) \<and>
    (\<forall>it u. it \<notin> moving \<longrightarrow> content (flow u) it = content (flow 0) it)"
proof -
  have "VariableCell x \<in> moving \<longleftrightarrow> Var x \<in> fst ` set rates" for x
    using some_objects
    by (auto simp: moving_def place_worth eq_commute [of "VariableCell x"] intro: rev_image_eqI) force
  moreover have "FunctionCell f arguments \<notin> moving \<longleftrightarrow> (\<forall>chosen. \<forall>place \<in> fst ` set rates.
      are_objects is_of binds chosen \<longrightarrow> \<not> is_place M place (binding binds chosen (flow 0)) f arguments)" for f arguments
    unfolding moving_def ball_simps(9)
    by (simp add: Ball_def place_worth eq_commute [of "FunctionCell f arguments"]) blast
  moreover have cells: "(\<forall>it. P it) \<longleftrightarrow> (\<forall>x. P (VariableCell x)) \<and> (\<forall>f arguments. P (FunctionCell f arguments))" for P
    by (metis cell.exhaust)
  ultimately show ?thesis
    unfolding evolves_at_def cells [of "\<lambda>it. \<forall>u. it \<notin> moving \<longrightarrow> content (flow u) it = content (flow 0) it"]
    by (intro arg_cong2 [where f = conj]) (simp_all only: content.simps, auto simp: place_worth Ball_def)
qed

subsection \<open>A place for some objects, and for slots\<close>

lemma sorted_slots:
  assumes "(place, e) \<in> set rates" and "are_objects is_of binds chosen"
    and "list_all2 (\<lambda>k i. k < slot_count c \<and> is_of (slot_sorts c ! k) (chosen i)) ks (own_variables place)"
  shows "ks \<in> set (own_slots c binds place)"
  unfolding in_own_slots using assms(3)
  by (rule list.rel_mono_strong)
    (use own_bound [OF assms(1)] assms(2) sort_unique [OF sorts] in \<open>unfold objects_iff has_slot_def, blast\<close>)

lemma in_system: "(x, v) \<in> set system \<longleftrightarrow> (\<exists>place e ks. (place, e) \<in> set rates \<and> ks \<in> set (own_slots c binds place) \<and>
    x = rate_name place ks \<and> slot_value c False (rate_objects binds bound place ks) e = Known v)"
proof -
  from can have "slot_value c False (rate_objects binds bound place ks) e = Known v \<longleftrightarrow>
      v = or_zero (slot_rate c binds bound place e ks)"
    if "(place, e) \<in> set rates" "ks \<in> set (own_slots c binds place)" for place e ks
    using that unfolding can_flow_def list_all_iff
    by (elim conjE)
      (drule (1) bspec, clarify, drule (1) bspec, auto simp: slot_rate_def or_zero_def split: valued.splits)
  then show ?thesis by (simp add: slot_rates_def image_iff split_def Bex_def) blast
qed

lemma system_has:
  assumes "(place, e) \<in> set rates" and "ks \<in> set (own_slots c binds place)"
  obtains v where "map_of system (rate_name place ks) = Some v"
    and "slot_value c False (rate_objects binds bound place ks) e = Known v"
proof -
  from can assms have "slot_rate c binds bound place e ks \<noteq> None" by (fastforce simp: can_flow_def list_all_iff)
  then obtain v where known: "slot_value c False (rate_objects binds bound place ks) e = Known v"
    by (simp add: slot_rate_def split: valued.splits)
  from can have "distinct (map fst system)" by (simp add: can_flow_def slot_rates_def map_concat o_def split_def)
  with assms known show ?thesis by (intro that [OF map_of_is_SomeI known]) (auto simp: in_system)
qed

lemma system_defines:
  "(place, e) \<in> set rates \<Longrightarrow> ks \<in> set (own_slots c binds place) \<Longrightarrow> defines system (rate_name place ks)"
  by (erule (1) system_has) (simp add: defines_def)

definition is_instance :: "term \<Rightarrow> state \<Rightarrow> nat list \<Rightarrow> bool" where
  "is_instance place chosen ks \<longleftrightarrow> are_objects is_of binds chosen \<and> set ks \<subseteq> {..<slot_count c} \<and>
    map chosen (own_variables place) = map who ks"

lemma instance_slots: "(place, e) \<in> set rates \<Longrightarrow> is_instance place chosen ks \<Longrightarrow> ks \<in> set (own_slots c binds place)"
  using seesD(1) [OF seen] unfolding is_instance_def is_sorted_def list_eq_iff_nth_eq
  by (elim conjE sorted_slots) (auto simp: list_all2_conv_all_nth subset_code(1))

lemma instance_exists:
  assumes "(place, e) \<in> set rates" and ks: "ks \<in> set (own_slots c binds place)"
  shows "\<exists>chosen. is_instance place chosen ks"
proof -
  from assms(1) have "distinct (own_variables place)" by (cases rule: place_cases) simp_all
  with ks [unfolded in_own_slots] have "\<exists>chosen. are_objects is_of binds chosen \<and> set ks \<subseteq> {..<slot_count c} \<and>
    map chosen (own_variables place) = map who ks"
  proof (induction rule: list_all2_induct)
    case (Cons k ks i names)
    then obtain chosen where "are_objects is_of binds chosen" "set ks \<subseteq> {..<slot_count c}"
      "map chosen names = map who ks"
      by auto
    with Cons(1,4) seesD(1) [OF seen] show ?case
      by (intro exI [of _ "chosen(i := who k)"])
        (simp add: map_fun_upd, auto simp: objects_iff fun_upd_apply has_slot_def is_sorted_def)
  qed (simp add: some_objects)
  then show ?thesis by (simp add: is_instance_def)
qed

lemma instance_name:
  assumes "(place, e) \<in> set rates" and "is_instance place chosen ks"
  shows "slot_sight who v (rate_name place ks) = content v (cell_at place chosen) \<and>
    z (rate_name place ks) = content w (cell_at place chosen) \<and> \<not> is_scratch (rate_name place ks) \<and>
    (if is_bare (rate_name place ks) then map_of bound (rate_name place ks) = None
      else stem_of (rate_name place ks) \<noteq> object)"
  using assms(1)
proof (cases rule: place_cases)
  case (applied f names)
  with assms(2) have "is_slot_place c f ks" by (auto simp: is_instance_def is_slot_place_def dest: map_eq_imp_length_eq)
  with applied(1) assms(2) show ?thesis by (simp add: sight_simps is_instance_def seesD(4) [OF seen] place_names)
qed (simp add: sight_simps sees_real [OF seen])

lemma defined_instance:
  assumes "map_of system x = Some v"
  obtains place e ks chosen where "(place, e) \<in> set rates" and "is_instance place chosen ks"
    and "x = rate_name place ks"
    and "slot_value c False (rate_objects binds bound place ks) e = Known v"
  using map_of_SomeD [OF assms] instance_exists unfolding in_system by blast

lemma rate_objects_cases:
  assumes "(place, e) \<in> set rates" and "length ks = length (own_variables place)"
    and "map_of (rate_objects binds bound place ks) t = Some slot"
  obtains (own) i k where "t = Var i" "slot = Some k" "(k, i) \<in> set (zip ks (own_variables place))"
    "i \<in> fst ` set binds"
  | (unused) i where "t = Var i" "slot = None"
  | (outer) i kind where "t = Var i" "i \<notin> fst ` set binds" "map_of bound i = Some (kind, slot)"
proof (cases "map_of (zip (place_arguments place) (map Some ks)) t")
  case None
  with assms(3) unused outer show ?thesis
    by (auto simp: rate_objects_def map_add_def objects_of_lookup without_slots_lookup map_of_eq_None_iff [of binds]
        split: term.splits option.splits)
next
  case (Some found)
  from assms(1) have "place_arguments place = map Var (own_variables place)" by (cases rule: place_cases) simp_all
  with map_of_SomeD [OF Some]
  obtain i k where "t = Var i" "found = Some k" "(i, k) \<in> set (zip (own_variables place) ks)"
    by (auto simp: zip_map_map)
  with Some assms(3) own_bound [OF assms(1)] show ?thesis
    by (intro own [of i k]) (auto simp: rate_objects_def zip_commute [of ks] elim: in_set_zipE)
qed

lemma rate_objects_real:
  "map_of (rate_objects binds bound place ks) (Var x) = None \<Longrightarrow> x \<notin> fst ` set binds \<and> map_of bound x = None"
  by (simp add: rate_objects_def objects_of_lookup without_slots_lookup map_of_eq_None_iff [of binds]
    split: option.splits)

lemma instance_rate:
  assumes member: "(place, e) \<in> set rates" and it: "is_instance place chosen ks" and now: "sees who bound olds v u"
    and "slot_value c False (rate_objects binds bound place ks) e = Known d"
  shows "value M d u = worth M e (binding binds chosen v)"
proof (rule slot_value_known [OF _ rate_fits [OF member, THEN conjunct2] assms(4)])
  from it have length: "length ks = length (own_variables place)"
    by (auto simp: is_instance_def dest: map_eq_imp_length_eq)
  have "k < slot_count c \<and> worth M t (beside u (binding binds chosen v)) = who k"
    if "map_of (rate_objects binds bound place ks) t = Some (Some k)" for t k
    using member length that
  proof (cases rule: rate_objects_cases)
    case (own i j)
    with it binder_bare [of i] show ?thesis by (auto simp: is_instance_def set_zip subset_code(1)) (metis nth_map)
  qed (auto simp: stands_def has_slot_def dest!: sees_bound [OF now])
  with sees_displays [OF now] show "knows who False (rate_objects binds bound place ks) (binding binds chosen v) u"
    by (simp add: knows_def rate_objects_real sees_real [OF now])
qed

end

end

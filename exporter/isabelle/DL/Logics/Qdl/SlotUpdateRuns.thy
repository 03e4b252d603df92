section \<open>QdL in format 2: an assignment to functions and its plain program have the same runs\<close>

theory SlotUpdateRuns
  imports SlotUpdates
begin

lemma in_targets: "it \<in> set (targets_of c changes) \<longleftrightarrow> (\<exists>place.
    (place, target_value it) \<in> set changes \<and> place_function place = target_function it \<and>
    place_arguments place = target_terms it \<and> target_slots it \<in> set (slot_tuples c (length (target_terms it))))"
  by (cases it) (simp add: targets_of_def image_iff split_def Bex_def, blast)

text \<open>The object in the writer's slot gives the value that the place has in \<open>w'\<close>, if any does.\<close>

definition (in slotted) is_writer :: "filling \<Rightarrow> binders \<Rightarrow> standing \<Rightarrow> world \<Rightarrow> world \<Rightarrow> target \<Rightarrow> nat option \<Rightarrow> bool" where
  "is_writer who binds bound w w' it writer \<longleftrightarrow>
    (let hits = hitting who binds (zip (target_terms it) (target_slots it)) w in
    writer = None \<or> hits = {} \<or> (\<exists>here \<in> hits. \<exists>i kind.
      writing (target_match c binds bound it) = Some (i, kind) \<and> stands who kind writer (variables_of here i) \<and>
      functions_of w' (target_function it) (map who (target_slots it)) = new_worth M is_of (target_value it) here))"

locale updating = conditioned +
  fixes a binds changes who bound olds w z
  assumes changes: "changes_of a = Some (binds, changes)" and fit: "list_all (part_fits c) (program_parts a)"
    and can: "can_update c binds changes bound" and seen: "sees who bound olds w z"
begin

abbreviation becomes :: "name \<Rightarrow> real list \<Rightarrow> real \<Rightarrow> bool" where
  "becomes \<equiv> may_become M is_of binds changes w"

abbreviation hits :: "target \<Rightarrow> world set" where
  "hits it \<equiv> hitting who binds (zip (target_terms it) (target_slots it)) w"

lemma binders: "are_binders binds"
  and change_fits: "(place, new) \<in> set changes \<Longrightarrow> term_fits c place \<and> new_fits c new"
  using changes fit can by (cases rule: changes_ofE; fastforce simp: pairs_fit are_binders_def can_update_def)+

lemma writable: "(place, new) \<in> set changes \<Longrightarrow> can_write c (without_slots binds bound) place new"
  using can by (auto simp: can_update_def list_all_iff)

lemma target_facts:
  assumes "it \<in> set (targets_of c changes)"
  shows "(Apply (target_function it) (target_terms it), target_value it) \<in> set changes"
    and "length (target_slots it) = length (target_terms it)"
    and "is_slot_place c (target_function it) (target_slots it)"
    and "new_fits c (target_value it)"
    and "\<forall>(t, k) \<in> set (zip (target_terms it) (target_slots it)). term_fits c t \<and> k < slot_count c"
proof -
  from assms obtain place where member: "(place, target_value it) \<in> set changes"
    and parts: "place_function place = target_function it" "place_arguments place = target_terms it"
    and ks: "length (target_slots it) = length (target_terms it)" "set (target_slots it) \<subseteq> {..<slot_count c}"
    by (auto simp: in_targets in_slot_tuples)
  from writable [OF member] parts have "target_terms it \<noteq> []" and "\<not> is_builtin (target_function it)"
    by (simp_all add: can_write_def)
  moreover from this(1) parts have "place = Apply (target_function it) (target_terms it)"
    by (auto simp: place_arguments_def split: term.splits)
  ultimately show "(Apply (target_function it) (target_terms it), target_value it) \<in> set changes"
    "length (target_slots it) = length (target_terms it)" "is_slot_place c (target_function it) (target_slots it)"
    "new_fits c (target_value it)"
    "\<forall>(t, k) \<in> set (zip (target_terms it) (target_slots it)). term_fits c t \<and> k < slot_count c"
    using member change_fits [OF member] ks by (auto simp: is_slot_place_def elim: in_set_zipE)
qed

lemma offered_at:
  assumes it: "it \<in> set (targets_of c changes)"
  shows "offered M is_of binds changes w (target_function it) (map who (target_slots it)) =
    new_worth M is_of (target_value it) ` hits it"
proof -
  note facts = target_facts [OF it]
  from can have "inj_on (\<lambda>(place, _). (place_function place, length (place_arguments place))) (set changes)"
    by (simp add: can_update_def distinct_map)
  from inj_onD [OF this _ _ facts(1), of "(Apply (target_function it) _, _)"] facts(2)
  have "terms = target_terms it \<and> new = target_value it"
    if "(Apply (target_function it) terms, new) \<in> set changes"
      "map who (target_slots it) = map (\<lambda>e. worth M e here) terms"
    for terms new here
    using that(1) map_eq_imp_length_eq [OF that(2)] by simp
  with facts(1)
  have "(place, new) \<in> set changes \<and> is_place M place here (target_function it) (map who (target_slots it)) \<longleftrightarrow>
    place = Apply (target_function it) (target_terms it) \<and> new = target_value it \<and>
      map who (target_slots it) = map (\<lambda>e. worth M e here) (target_terms it)" for place new here
    unfolding is_place_def by blast
  moreover have "map who (target_slots it) = map (\<lambda>e. worth M e here) (target_terms it) \<longleftrightarrow>
      (\<forall>(t, k) \<in> set (zip (target_terms it) (target_slots it)). worth M t here = who k)" for here
    using facts(2) [symmetric] by (induction rule: list_induct2) auto
  ultimately show ?thesis unfolding offered_def hitting_def by auto
qed

lemma becomes_at:
  "it \<in> set (targets_of c changes) \<Longrightarrow> sees who bound olds w now \<Longrightarrow>
    becomes (target_function it) (map who (target_slots it)) r \<longleftrightarrow>
      r \<in> new_worth M is_of (target_value it) ` hits it \<or> hits it = {} \<and> r = now (old_name it)"
  by (simp add: may_become_def offered_at seesD(4) target_facts(3))

lemma becomes_cases:
  assumes "becomes f arguments r"
  obtains "r = functions_of w f arguments"
  | here terms new e where "is_binding is_of binds w here" and "(Apply f terms, new) \<in> set changes"
    and "arguments = map (\<lambda>e. worth M e here) terms" and "e \<in> set (new_terms new)" and "r = worth M e here"
proof -
  have "\<exists>e \<in> set (new_terms new). new_worth M is_of new here = worth M e here" for new here by (cases new) simp_all
  with assms that show ?thesis unfolding may_become_def offered_def is_place_def by blast
qed

lemma bound_sorts:
  assumes "is_binding is_of binds w here" and "map_of (without_slots binds bound) i = Some (kind, slot)"
  shows "stands who kind slot (variables_of here i) \<or> slot = None \<and> is_of kind (variables_of here i)"
  using assms(2) is_bindingD(2,3) [OF assms(1)] sees_bound [OF seen, of i kind slot]
  by (auto simp: without_slots_lookup map_of_eq_None_iff dest: map_of_SomeD split: option.splits)

lemma stays_lawful:
  assumes new: "\<And>f arguments. becomes f arguments (F f arguments)"
  shows "lawful F"
  unfolding lawful_def
proof (intro conjI allI impI ext, goal_cases)
  note old = seesD(2) [OF seen, unfolded lawful_def]
  {
    case (1 f arguments)
    from new [of f arguments] show ?case
      by (cases rule: becomes_cases) (use 1 old in \<open>auto simp: can_write_def dest!: writable\<close>)
    next
    case (2 f kind arguments)
    from new [of f arguments] show ?case
    proof (cases rule: becomes_cases)
      case given: (2 here terms new e)
      from writable [OF given(2)] given(4) 2 have "sort_of c (without_slots binds bound) e = Some kind"
        by (simp add: can_write_def sort_of_def [of c _ "Apply f terms"] list_all_iff)
      then show ?thesis unfolding given(5)
        by (rule sort_of_sound [rotated])
          (auto simp: is_bindingD(1) [OF given(1)] seesD(2) [OF seen] stands_def dest!: bound_sorts [OF given(1)])
    qed (use 2 old in simp)
    next
    case (3 r)
    from new [of "''E''" "[r]"] show ?case
    proof (cases rule: becomes_cases)
      case given: (2 here terms new e)
      then obtain t where "terms = [t]" and "r = worth M t here" by auto
      with writable [OF given(2)] 3(1,2) obtain i kind k
        where "r = variables_of here i" and "map_of (without_slots binds bound) i = Some (kind, Some k)"
        by (cases t) (auto simp: can_write_def objects_of_lookup bind_eq_Some_conv)
      with bound_sorts [OF given(1) this(2)] 3(2,3) show ?thesis
        by (auto simp: stands_def has_slot_def is_numbered_def population_who [OF sees_displays [OF seen]])
    qed (use 3 old in simp)
    next
    case (4 kind)
    let ?touched = "(\<lambda>it. worth M (hd (place_arguments (fst it))) w) ` set changes"
    have same: "F ''E'' [r] = functions_of w ''E'' [r] \<or> r \<in> ?touched" for r
      using new [of "''E''" "[r]"]
    proof (cases rule: becomes_cases)
      case given: (2 here terms new e)
      from changes fit 4 given(2,3) have "binds = []"
        by (cases rule: changes_ofE) (force simp: part_fits.simps(4) list_ex_iff is_existence_def)+
      with given(1-3) show ?thesis by force
    qed simp
    have "r \<in> {r. is_of kind r \<and> F ''E'' [r] = 0} \<union> ?touched" if "r \<in> {r. is_of kind r \<and> functions_of w ''E'' [r] = 0}"
      for r
      using that same [of r] by auto
    then have "{r. is_of kind r \<and> functions_of w ''E'' [r] = 0} \<subseteq> {r. is_of kind r \<and> F ''E'' [r] = 0} \<union> ?touched"
      by (rule subsetI)
    from finite_subset [OF this] 4 old show ?case by auto
  }
qed

text \<open>Once each next value is right, the rest of the program reaches a state that shows the new world.\<close>

lemma stored:
  assumes ran: "qdl_run M is_of a w w'" and "same_except is_scratch z now"
    and ready: "\<forall>it \<in> set (targets_of c changes).
      now (next_name it) = functions_of w' (target_function it) (map who (target_slots it))"
  obtains z' where "sees who bound olds w' z'"
    and "\<And>u. run M (in_turn (map (\<lambda>it. Assign (old_name it) (Var (next_name it))) (targets_of c changes))) now u \<longleftrightarrow>
      u = z'"
proof (rule that [OF _ run_stores [where final = "slot_sight who w'"]])
  let ?olds = "(\<lambda>it. old_name it) ` set (targets_of c changes)"
  note before = sees_scratch [OF seen assms(2)] and new = ran [unfolded run_assignment [OF changes]]
  show "\<forall>it \<in> set (targets_of c changes). \<not> is_scratch (old_name it) \<and> is_scratch (next_name it) \<and>
    now (next_name it) = slot_sight who w' (old_name it)"
    using ready by (simp add: target_facts(3) place_names sight_simps)
  have "functions_of w' f (map who ks) = functions_of w f (map who ks)"
    if "is_slot_place c f ks" "slot_copy f ks \<notin> ?olds" for f ks
    using new [THEN conjunct2, rule_format, of f "map who ks"]
  proof (cases rule: becomes_cases)
    case (2 here terms new e)
    with that(1) have "Target f ks terms new \<in> set (targets_of c changes)"
      by (force simp: in_targets in_slot_tuples is_slot_place_def dest: map_eq_imp_length_eq)
    with that(2) show ?thesis by force
  qed
  moreover have "x \<in> ?olds \<Longrightarrow> \<not> is_bare x \<and> stem_of x \<noteq> object" for x by (auto simp: place_names dest!: target_facts(3))
  ultimately show "sees who bound olds w' (override_on now (slot_sight who w') ?olds)"
    using new by (intro sees_changed [OF before] displays_changed [OF sees_displays [OF before]] stays_lawful)
      (auto simp: override_on_def sight_simps seesD(4) [OF before] sees_real [OF before] simp del: image_eqI)
qed

definition computing :: "bool \<Rightarrow> target \<times> nat option \<Rightarrow> program" where
  "computing all = (\<lambda>(it, writer). next_value c condition all (old_name it) (next_name it) (target_value it) writer
    (target_match c binds bound it))"

lemma computing_frame:
  assumes "map fst writers = targets_of c changes" and "item \<in> set writers"
  shows "set (written (computing all item)) \<subseteq> {next_name (fst item), any_value} \<and>
    is_scratch (next_name (fst item)) \<and> next_name (fst item) \<noteq> any_value"
proof -
  from assms have "fst item \<in> set (targets_of c changes)" by (metis imageI list.set_map)
  from place_names(2,6,7) [OF target_facts(3) [OF this]] show ?thesis
    by (auto simp: computing_def case_prod_beta dest: written_next_value [THEN subsetD])
qed

theorem update_all_runs:
  assumes ran: "qdl_run M is_of a w w'" and listed: "map fst writers = targets_of c changes"
    and writers: "\<forall>(it, writer) \<in> set writers. is_writer who binds bound w w' it writer"
  shows "\<exists>z'. run M (slot_update c condition True binds bound writers) z z' \<and> sees who bound olds w' z'"
proof -
  define final where "final x = functions_of w' (stem_of x) (map who (slots_of x))" for x
  have targets: "set (targets_of c changes) = fst ` set writers" by (simp flip: listed)
  have final: "final (next_name it) = functions_of w' (target_function it) (map who (target_slots it))"
    if "it \<in> set (targets_of c changes)" for it
    by (simp add: final_def place_names [OF target_facts(3) [OF that]])
  have "can_give M (computing True (it, writer)) (next_name it) now (final (next_name it))"
    if "(it, writer) \<in> set writers" "same_except is_scratch z now" for it writer now
  proof -
    from that(1) have it: "it \<in> set (targets_of c changes)" by (force simp: targets)
    note before = sees_scratch [OF seen that(2)]
    note stays = place_stays [OF before binders target_facts(4,5) [OF it]]
      and changed = place_written [OF before binders target_facts(4,5) [OF it], where writer = writer]
    from ran have "becomes (target_function it) (map who (target_slots it)) (final (next_name it))"
      by (simp add: run_assignment [OF changes] final [OF it])
    moreover from writers that(1) have "is_writer who binds bound w w' it writer" by auto
    ultimately have "hits it = {} \<and> final (next_name it) = now (old_name it) \<or>
      (\<exists>here \<in> hits it. final (next_name it) = new_worth M is_of (target_value it) here \<and> (writer = None \<or>
        (\<exists>i kind. writing (target_match c binds bound it) = Some (i, kind) \<and>
          stands who kind writer (variables_of here i))))"
      unfolding becomes_at [OF it before] is_writer_def Let_def final [OF it] by blast
    then show ?thesis unfolding computing_def target_match_def prod.case
      by (elim disjE [of "_ \<and> _"] conjE bexE) (simp only: stays, simp only:, rule changed, auto)
  qed
  then have "\<exists>now. run M (in_turn (map (computing True) writers)) z now \<and>
      (\<forall>item \<in> set writers. now (next_name (fst item)) = final (next_name (fst item)))"
    by (intro steps_give [OF computing_frame [OF listed]]) auto
  then obtain now where computed: "run M (in_turn (map (computing True) writers)) z now"
    and "\<forall>it \<in> set (targets_of c changes). now (next_name it) = final (next_name it)" by (auto simp: targets)
  with stored [OF ran steps_scratch(1) [OF computing_frame [OF listed] order_refl computed]] final obtain z'
    where "sees who bound olds w' z'"
      and "run M (in_turn (map (\<lambda>it. Assign (old_name it) (Var (next_name it))) (targets_of c changes))) now z'"
    by (metis (no_types, lifting))
  with computed consistent_holds [OF this(1)] show ?thesis
    unfolding slot_update_def listed computing_def [symmetric] by (auto simp: kept_consistent_def run_appended)
qed

theorem update_true_runs:
  assumes population: "is_population c"
    and "run M (slot_update c condition False binds bound (map (\<lambda>it. (it, None)) (targets_of c changes))) z z'"
  shows "\<exists>w'. qdl_run M is_of a w w' \<and> sees who bound olds w' z'"
proof -
  define writers :: "(target \<times> nat option) list" where "writers = map (\<lambda>it. (it, None)) (targets_of c changes)"
  then have listed: "map fst writers = targets_of c changes" by (simp add: o_def)
  from assms(2) obtain now where computed: "run M (in_turn (map (computing False) writers)) z now"
    and stores: "run M (in_turn (map (\<lambda>it. Assign (old_name it) (Var (next_name it))) (targets_of c changes))) now z'"
    unfolding slot_update_def writers_def [symmetric] listed computing_def [symmetric]
    by (auto simp: kept_consistent_def run_appended split: if_splits)
  have "\<forall>item \<in> set writers. becomes (stem_of (next_name (fst item))) (map who (slots_of (next_name (fst item))))
    (now (next_name (fst item)))"
  proof (rule steps_gave [OF computing_frame [OF listed] computed,
    where R = "\<lambda>x. becomes (stem_of x) (map who (slots_of x))"], goal_cases)
    case (2 item u r)
    then obtain it where it: "it \<in> set (targets_of c changes)" and item: "item = (it, None)" by (auto simp: writers_def)
    note before = sees_scratch [OF seen 2(2)]
    from 2(3) place_true [OF before binders target_facts(4,5) [OF it] population] show ?case
      by (simp add: item place_names [OF target_facts(3) [OF it]] becomes_at [OF it before] computing_def
        target_match_def)
  qed
  then have allowed: "becomes (target_function it) (map who (target_slots it)) (now (next_name it))"
    if "it \<in> set (targets_of c changes)" for it
    using that by (auto simp: writers_def place_names [OF target_facts(3) [OF that]] dest!: bspec)
  define F where "F f arguments = (let r = now (slot_next f (map slot_index arguments))
    in if becomes f arguments r then r else Eps (becomes f arguments))" for f arguments
  have ran: "qdl_run M is_of a w (World F (variables_of w))"
    by (simp add: run_assignment [OF changes] F_def Let_def someI_ex [OF becomes_something])
  have "\<forall>it \<in> set (targets_of c changes). now (next_name it) = F (target_function it) (map who (target_slots it))"
    using target_facts(3)
    by (simp add: F_def allowed is_slot_place_def population_index [OF sees_displays [OF seen] population])
  with stored [OF ran steps_scratch(1) [OF computing_frame [OF listed] order_refl computed]] stores ran show ?thesis
    by (metis (no_types, lifting) world.sel(1))
qed

end

end

section \<open>QdL in format 2: the next value of one function at some slots\<close>

theory SlotPlaces
  imports SlotValues
begin

text \<open>
  Binds each variable that is an argument to its slot. Gives the other variables, and the other arguments
  with the slots that they have to equal, unless the place is plainly not meant.
\<close>

type_synonym match = "binders \<times> (term \<times> nat) list \<times> standing"

fun matched :: "census \<Rightarrow> (term \<times> nat) list \<Rightarrow> binders \<Rightarrow> standing \<Rightarrow> match option" where
  "matched c [] binds bound = Some (binds, [], bound)"
| "matched c ((t, k) # pairs) binds bound = (case find (\<lambda>it. Var (fst it) = t) binds of
    Some (i, kind) \<Rightarrow>
      if has_slot c kind k then matched c pairs (filter (\<lambda>it. fst it \<noteq> i) binds) ((i, kind, Some k) # bound) else None
  | None \<Rightarrow>
      if map_of (objects_of bound) t = Some (Some k) then matched c pairs binds bound
      else map_option (apsnd (apfst (Cons (t, k)))) (matched c pairs binds bound))"

definition is_hit :: "census \<Rightarrow> (term \<times> nat) list \<Rightarrow> bool \<Rightarrow> standing \<Rightarrow> formula" where
  "is_hit c equal stronger bound =
    connected_by True (map (\<lambda>(t, k). slot_atom c bound (Compare Equal t (slot_number c k)) stronger) equal)"

text \<open>
  The place takes the value for some objects that give it. If there are none, it stays. The object that
  writes may have the slot \<open>writer\<close>.
\<close>

fun next_value :: "census \<Rightarrow> conditions \<Rightarrow> bool \<Rightarrow> name \<Rightarrow> name \<Rightarrow> new_value \<Rightarrow> nat option \<Rightarrow> match option \<Rightarrow> program" where
  "next_value c condition all old x new writer None = Assign x (Var old)"
| "next_value c condition all old x new writer (Some (binds, equal, bound)) = (
    if equal = [] then nested any_choice (candidates c all) (set_value c condition x new all) binds bound
    else Choice
      (nested any_choice (if writer = None then candidates c all else (\<lambda>_. [writer]))
        (\<lambda>inner. Sequence (Test (is_hit c equal (\<not> all) inner)) (set_value c condition x new all inner)) binds bound)
      (Sequence (Test (nested (connected_by True) (instances c) (\<lambda>inner. Not (is_hit c equal all inner)) binds bound))
        (Assign x (Var old))))"

text \<open>The one variable whose object writes, where that is not plain from the place.\<close>

fun writing :: "match option \<Rightarrow> (name \<times> name) option" where
  "writing None = None"
| "writing (Some (binds, equal, bound)) = (if equal \<noteq> [] \<and> length binds = 1 then Some (hd binds) else None)"

lemma written_next_value: "set (written (next_value c condition all old x new writer found)) \<subseteq> {x, any_value}"
  by (cases found) (auto dest: written_set_value split: if_splits)

lemma matched_parts:
  "matched c pairs binds bound = Some (rest, equal, inner) \<Longrightarrow>
    set rest \<subseteq> set binds \<and> set equal \<subseteq> set pairs \<and> (are_binders binds \<longrightarrow> are_binders rest)"
  by (induction c pairs binds bound arbitrary: equal rule: matched.induct)
    (fastforce simp: are_binders_def distinct_map_filter split: option.splits if_splits)+

context slotted
begin

text \<open>The ways to bind the variables so that each term is the object in its slot.\<close>

definition hitting :: "filling \<Rightarrow> binders \<Rightarrow> (term \<times> nat) list \<Rightarrow> world \<Rightarrow> world set" where
  "hitting who binds pairs w = {here. is_binding is_of binds w here \<and> (\<forall>(t, k) \<in> set pairs. worth M t here = who k)}"

lemma hitting_Cons: "hitting who binds ((t, k) # pairs) w = {here \<in> hitting who binds pairs w. worth M t here = who k}"
  by (auto simp: hitting_def)

lemma hitting_binder:
  assumes "distinct (map fst binds)" and "(i, kind) \<in> set binds"
  shows "hitting who binds ((Var i, k) # pairs) w =
    (if is_of kind (who k) then hitting who (filter (\<lambda>it. fst it \<noteq> i) binds) pairs (setting w i (who k)) else {})"
proof -
  let ?rest = "filter (\<lambda>it. fst it \<noteq> i) binds"
  from assms have "set binds = insert (i, kind) (set ?rest)" by (auto dest: eq_key_imp_eq_value)
  moreover have free: "i \<notin> fst ` set ?rest" by auto
  moreover have "is_binding is_of ?rest (setting w i r) here \<Longrightarrow> variables_of here i = r" for r here
    by (drule is_bindingD(3) [OF _ free]) (simp add: fun_upd_apply)
  ultimately have "is_binding is_of binds w here \<and> variables_of here i = who k \<longleftrightarrow>
      is_of kind (who k) \<and> is_binding is_of ?rest (setting w i (who k)) here" for here
    by (metis binding_one_first)
  then show ?thesis unfolding hitting_def by (simp del: set_filter) blast
qed

lemma matched_hitting:
  "sees who bound olds w z \<Longrightarrow> are_binders binds \<Longrightarrow> \<forall>it \<in> set pairs. snd it < slot_count c \<Longrightarrow>
    case matched c pairs binds bound of
      None \<Rightarrow> hitting who binds pairs w = {}
    | Some (rest, equal, inner) \<Rightarrow>
        \<exists>olds now. sees who inner olds now z \<and> hitting who rest equal now = hitting who binds pairs w"
proof (induction pairs arbitrary: binds bound olds w)
  case (Cons first pairs)
  obtain t k where first: "first = (t, k)" by fastforce
  note seen = Cons.prems(1)
  show ?case
  proof (cases "find (\<lambda>it. Var (fst it) = t) binds")
    case None
    have "variables_of here i = who k" if "t = Var i" "map_of bound i = Some (kind, Some k)"
      "is_binding is_of binds w here"
      for i kind here
      using None that sees_bound [OF seen that(2)] is_bindingD(3) [OF that(3), of i]
      by (force simp: find_None_iff stands_def)
    then have "map_of (objects_of bound) t = Some (Some k) \<Longrightarrow>
      hitting who binds (first # pairs) w = hitting who binds pairs w"
      by (auto simp: first hitting_def objects_of_lookup split: term.splits)
    with None Cons.IH [OF seen Cons.prems(2)] Cons.prems(3) show ?thesis
      by (cases "matched c pairs binds bound"; cases "map_of (objects_of bound) t = Some (Some k)")
        (fastforce simp: first hitting_Cons)+
  next
    case (Some it)
    obtain i kind where it: "it = (i, kind)" by fastforce
    with Some have member: "(i, kind) \<in> set binds" and t: "t = Var i" by (unfold find_Some_iff; metis fst_conv nth_mem)+
    with Cons.prems(2) have "is_bare i" and distinct: "distinct (map fst binds)"
      and fewer: "are_binders (filter (\<lambda>it. fst it \<noteq> i) binds)" by (auto simp: are_binders_def distinct_map_filter)
    from Cons.prems(3) have sorted: "is_of kind (who k) \<longleftrightarrow> has_slot c kind k"
      by (simp add: first slot_sort [OF seesD(1) [OF seen]])
    with Cons.IH [OF sees_entering [OF seen \<open>is_bare i\<close>, of kind "Some k" "who k"] fewer] Cons.prems(3)
    show ?thesis unfolding first matched.simps Some
      by (simp add: it t hitting_binder [OF distinct member] stands_def del: sees.simps cong: option.case_cong)
  qed
qed auto

lemma hit_toward:
  assumes seen: "sees who bound olds w z" and "\<forall>(t, k) \<in> set equal. term_fits c t \<and> k < slot_count c"
  shows "toward stronger (holds M (is_hit c equal stronger bound) z) (\<forall>(t, k) \<in> set equal. worth M t w = who k)"
proof -
  have "toward stronger (holds M (slot_atom c bound (Compare Equal t (slot_number c k)) stronger) z)
    (worth M t w = who k)"
    if "(t, k) \<in> set equal" for t k
    using that assms(2) slot_equation(2) [OF seen, of t "slot_number c k" k stronger] seesD(3) [OF seen, of k] by auto
  then show ?thesis by (cases stronger) (fastforce simp: is_hit_def)+
qed

end

context conditioned
begin

context
  fixes who bound olds w z binds pairs new
  assumes seen: "sees who bound olds w z" and binders: "are_binders binds" and fits: "new_fits c new"
    and pairs: "\<forall>(t, k) \<in> set pairs. term_fits c t \<and> k < slot_count c"
begin

lemma match_cases:
  obtains "matched c pairs binds bound = None" and "hitting who binds pairs w = {}"
  | rest equal inner hidden now where "matched c pairs binds bound = Some (rest, equal, inner)"
    and "sees who inner hidden now z" and "are_binders rest" and "\<forall>(t, k) \<in> set equal. term_fits c t \<and> k < slot_count c"
    and "hitting who binds pairs w = hitting who rest equal now"
proof (cases "matched c pairs binds bound")
  case None
  with matched_hitting [OF seen binders, of pairs] pairs that(1) show ?thesis by (auto simp: case_prod_beta)
next
  case (Some found)
  then obtain rest equal inner where found: "matched c pairs binds bound = Some (rest, equal, inner)"
    by (cases found) auto
  with matched_hitting [OF seen binders, of pairs] pairs obtain hidden now
    where "sees who inner hidden now z" "hitting who binds pairs w = hitting who rest equal now"
    by (fastforce simp: case_prod_beta)
  with matched_parts [OF found] binders pairs show ?thesis by (intro that(2) [OF found]) blast+
qed

lemma place_stays:
  assumes "hitting who binds pairs w = {}"
  shows "can_give M (next_value c condition True old x new writer (matched c pairs binds bound)) x z (z old)"
proof (cases rule: match_cases)
  case (2 rest equal inner hidden now)
  from assms 2(3) binding_exists [OF sorts, of rest now] have "equal \<noteq> []" unfolding 2(5)
    by (auto simp: hitting_def are_binders_def)
  moreover have "\<not> holds M (is_hit c equal True innermost) z" if "innermost \<in> openings (instances c) rest inner"
    for innermost
    using opening_realized [OF _ 2(2,3) that] hit_toward [OF _ 2(4), of who innermost _ _ z True] assms
    unfolding 2(5) by (simp add: hitting_def) blast
  ultimately show ?thesis by (simp add: 2(1))
qed simp

lemma place_written:
  assumes hit: "here \<in> hitting who binds pairs w"
    and writer: "\<And>k. writer = Some k \<Longrightarrow>
      \<exists>i kind. writing (matched c pairs binds bound) = Some (i, kind) \<and> stands who kind writer (variables_of here i)"
  shows "can_give M (next_value c condition True old x new writer (matched c pairs binds bound)) x z
    (new_worth M is_of new here)"
proof (cases rule: match_cases)
  case (2 rest equal inner hidden now)
  with hit have bound: "is_binding is_of rest now here" and equal: "\<forall>(t, k) \<in> set equal. worth M t here = who k"
    by (simp_all only:) (simp_all add: hitting_def)
  have "\<exists>innermost \<in> openings (if writer = None then candidates c True else (\<lambda>_. [writer])) rest inner.
    \<exists>olds. sees who innermost olds here z"
  proof (cases writer)
    case (Some k)
    with writer [OF this] show ?thesis
      by (intro opening_exists [OF 2(2,3) bound]) (auto simp: 2(1) length_Suc_conv split: if_splits)
  qed (simp add: opening_covers [OF 2(2,3) bound])
  then obtain innermost olds where
    "innermost \<in> openings (if writer = None then candidates c True else (\<lambda>_. [writer])) rest inner"
    and there: "sees who innermost olds here z" by blast
  moreover have "equal = [] \<Longrightarrow> writer = None" using writer by (cases writer) (auto simp: 2(1))
  moreover note set_value_toward [OF there fits, of True x "new_worth M is_of new here"]
    hit_toward [OF there 2(4), of False]
  ultimately show ?thesis using equal by (cases "equal = []") (auto simp: 2(1) split del: if_split)
qed (use hit in simp)

lemma place_true:
  assumes "is_population c"
    and gives: "can_give M (next_value c condition False old x new None (matched c pairs binds bound)) x z r"
  shows "r \<in> new_worth M is_of new ` hitting who binds pairs w \<or> hitting who binds pairs w = {} \<and> r = z old"
proof (cases rule: match_cases)
  case (2 rest equal inner hidden now)
  from gives consider innermost where "innermost \<in> openings (candidates c False) rest inner"
      "holds M (is_hit c equal True innermost) z" "can_give M (set_value c condition x new False innermost) x z r"
    | "\<forall>innermost \<in> openings (candidates c True) rest inner. \<not> holds M (is_hit c equal False innermost) z" "r = z old"
    by (cases "equal = []") (auto simp: 2(1) instances_def assms(1) is_hit_def [of c "[]"] simp del: holds_connected)
  then show ?thesis
  proof cases
    case (1 innermost)
    from opening_realized [OF true_candidates 2(2,3) this(1)] obtain here olds
      where "is_binding is_of rest now here" and there: "sees who innermost olds here z" by blast
    with 1(2,3) hit_toward [OF there 2(4), of True] set_value_toward [OF there fits, of False x r] show ?thesis
      unfolding 2(5) by (auto simp: hitting_def)
  next
    case missed: 2
    with opening_covers [OF 2(2,3)] hit_toward [OF _ 2(4), of who _ _ _ z False] show ?thesis
      unfolding 2(5) by (simp add: hitting_def) blast
  qed
qed (use gives in simp)

end

end

end

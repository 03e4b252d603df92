section \<open>QdL in format 1: the projection of a formula to the followed objects\<close>

text \<open>If the statement is false, then so is its projection to the objects that show it.\<close>

theory FollowedProjection
  imports FollowedFlows
begin

text \<open>
  A stronger or a weaker formula, and a plain program that has every run of the given one. The
  \<open>unused\<close> objects are still arbitrary: a quantifier that can be moved to the front of the statement
  may stand for one of them.
\<close>

primrec projected :: "qdl \<Rightarrow> view \<Rightarrow> bool \<Rightarrow> nat list \<Rightarrow> formula"
  and projected_program :: "qdl_program \<Rightarrow> view \<Rightarrow> program option"
where
  "projected (Atom p) v stronger unused = (case copied_atom v p of Some q \<Rightarrow> q | None \<Rightarrow> truth (\<not> stronger))"
| "projected (QNot p) v stronger unused = Not (projected p v (\<not> stronger) [])"
| "projected (QAnd p q) v stronger unused = And (projected p v stronger unused) (projected q v stronger unused)"
| "projected (QOr p q) v stronger unused = Or (projected p v stronger []) (projected q v stronger unused)"
| "projected (QImply p q) v stronger unused = Imply (projected p v (\<not> stronger) []) (projected q v stronger unused)"
| "projected (QEquiv p q) v stronger unused = And
    (Imply (projected p v (\<not> stronger) []) (projected q v stronger unused))
    (Imply (projected q v (\<not> stronger) []) (projected p v stronger unused))"
| "projected (QForAll x p) v stronger unused =
    (if is_real v x then ForAll x (projected p v stronger unused) else truth (\<not> stronger))"
| "projected (QThereExists x p) v stronger unused =
    (if is_real v x then ThereExists x (projected p v stronger []) else truth (\<not> stronger))"
| "projected (QBox a p) v stronger unused = (if \<not> stronger then Truth
    else case projected_program a v of Some b \<Rightarrow> Box b (projected p v True unused) | None \<Rightarrow> Falsity)"
| "projected (QDiamond a p) v stronger unused = (if stronger then Falsity
    else case projected_program a v of Some b \<Rightarrow> Diamond b (projected p v False []) | None \<Rightarrow> Truth)"
| "projected (ForAllObjects i kind p) v stronger unused = (
    if \<not> stronger then fold And (map (\<lambda>k. projected p (viewing v i k) False []) (objects v kind)) Truth
    else case find (has_sort v kind) unused of
      Some k \<Rightarrow> projected p (viewing v i k) True (filter (\<lambda>j. j \<noteq> k) unused)
    | None \<Rightarrow> Falsity)"
| "projected (ExistsObject i kind p) v stronger unused = (if \<not> stronger then Truth
    else fold Or (map (\<lambda>k. projected p (viewing v i k) True []) (objects v kind)) Falsity)"
| "projected (Values f kind p) v stronger unused = truth (\<not> stronger)"
| "projected_program (QAssign x e) v = if_fits (is_real v x \<and> can_copy v e) (Assign x (copied v e))"
| "projected_program (QAssignAny x) v = if_fits (is_real v x) (AssignAny x)"
| "projected_program (QTest p) v = Some (Test (projected p v False []))"
| "projected_program (QSequence a b) v =
    Option.bind (projected_program a v) (\<lambda>first. map_option (Sequence first) (projected_program b v))"
| "projected_program (QChoice a b) v =
    Option.bind (projected_program a v) (\<lambda>first. map_option (Choice first) (projected_program b v))"
| "projected_program (QLoop a) v = map_option Loop (projected_program a v)"
| "projected_program (Update bound pairs) v = projected_update v bound pairs"
| "projected_program (UpdateIf i kind place p yes no) v = if_fits
    (place = Apply (place_function place) [Var i] \<and> can_change v i kind (place_function place) (Add yes no))
    (update_all (objects v kind) [(place_function place, ())] (\<lambda>_ k y. Choice
      (Sequence (Test (projected p (viewing v i k) False [])) (Assign y (copied (viewing v i k) yes)))
      (Sequence (Test (Not (projected p (viewing v i k) True []))) (Assign y (copied (viewing v i k) no)))))"
| "projected_program (Evolve bound rates p) v = if_fits (length bound \<le> 1 \<and> list_all (can_evolve v bound) rates)
    (flowing (concat (map (rates_for v bound) rates)) (case bound of
      [] \<Rightarrow> projected p v False []
    | (i, kind) # _ \<Rightarrow> fold And (map (\<lambda>k. projected p (viewing v i k) False []) (objects v kind)) Truth))"
| "projected_program (WithObject n kind a) v = Option.bind (projected_program a (following v n kind))
    (\<lambda>body. if_fits (\<not> among (written body) n) (with_object v body))"

context
  fixes M :: "interpretation" and is_of :: sorts
  assumes sorts: "are_sorts is_of"
begin

text \<open>The \<open>unused\<close> objects can be chosen so that \<open>p\<close> fails in \<open>w\<close>.\<close>

definition exposes :: "view \<Rightarrow> nat list \<Rightarrow> formula \<Rightarrow> world \<Rightarrow> bool" where
  "exposes v unused p w \<longleftrightarrow> (\<forall>who. well_sorted is_of v who \<longrightarrow> (\<exists>chosen. well_sorted is_of v chosen \<and>
    (\<forall>k. k \<notin> set unused \<longrightarrow> chosen k = who k) \<and> (\<forall>z. sees is_of v chosen w z \<longrightarrow> \<not> holds M p z)))"

lemma exposesI: "(\<And>who z. sees is_of v who w z \<Longrightarrow> holds M p z \<Longrightarrow> False) \<Longrightarrow> exposes v unused p w"
  unfolding exposes_def by blast

lemma exposes_through:
  "exposes v unused p w \<Longrightarrow>
    (\<And>who z. sees is_of v who w' z \<Longrightarrow> holds M q z \<Longrightarrow> \<exists>u. sees is_of v who w u \<and> holds M p u) \<Longrightarrow>
    exposes v unused q w'"
  unfolding exposes_def by metis

definition projects :: "qdl \<Rightarrow> bool" where
  "projects p \<longleftrightarrow> (\<forall>v unused w. if qdl_holds M is_of p w
    then \<forall>who z. sees is_of v who w z \<longrightarrow> holds M (projected p v False unused) z
    else exposes v unused (projected p v True unused) w)"

lemma projectsI:
  assumes "\<And>v unused w who z. qdl_holds M is_of p w \<Longrightarrow> sees is_of v who w z \<Longrightarrow> holds M (projected p v False unused) z"
    and "\<And>v unused w. \<not> qdl_holds M is_of p w \<Longrightarrow> exposes v unused (projected p v True unused) w"
  shows "projects p"
  using assms by (simp add: projects_def)

lemma weaker: "projects p \<Longrightarrow> sees is_of v who w z \<Longrightarrow> qdl_holds M is_of p w \<Longrightarrow> holds M (projected p v False unused) z"
  and exposed: "projects p \<Longrightarrow> \<not> qdl_holds M is_of p w \<Longrightarrow> exposes v unused (projected p v True unused) w"
  unfolding projects_def by meson+

lemma stronger:
  assumes "projects p" and seen: "sees is_of v who w z" and "holds M (projected p v True []) z"
  shows "qdl_holds M is_of p w"
proof (rule ccontr)
  assume fails: "\<not> ?thesis"
  from seen have "well_sorted is_of v who" by (simp add: sees_def)
  from exposed [OF assms(1) fails, of v "[]", unfolded exposes_def, THEN spec, THEN mp, OF this] assms(2,3)
  show False by (auto simp flip: fun_eq_iff)
qed

lemma imply_projects:
  assumes p: "projects p" and q: "projects q"
  shows "projects (QImply p q)"
proof (rule projectsI, goal_cases)
  case 1
  then show ?case by (auto intro: weaker [OF q] dest: stronger [OF p])
next
  case (2 v unused w)
  then show ?case by (intro exposes_through [OF exposed [OF q, of w]]) (auto intro: weaker [OF p])
qed

lemma and_projects:
  assumes p: "projects p" and q: "projects q"
  shows "projects (QAnd p q)"
proof (rule projectsI, goal_cases)
  case (2 v unused w)
  then consider "\<not> qdl_holds M is_of p w" | "\<not> qdl_holds M is_of q w" by auto
  then show ?case
    by cases (erule exposes_through [OF exposed [OF p]], force, erule exposes_through [OF exposed [OF q]], force)
qed (simp add: weaker p q)

lemma all_objects_project:
  assumes p: "projects p"
  shows "projects (ForAllObjects i kind p)"
proof (rule projectsI, goal_cases)
  case (1 v unused w who z)
  then show ?case by (simp add: weaker [OF p sees_object [OF 1(2)]] seesD(4) [OF 1(2)])
next
  case (2 v unused w)
  then obtain r where "is_of kind r" and fails: "\<not> qdl_holds M is_of p (setting w i r)" by auto
  show ?case
  proof (cases "find (has_sort v kind) unused")
    case (Some k)
    then have k: "has_sort v kind k" "k \<in> set unused" by (auto simp: find_Some_iff)
    have same: "well_sorted is_of (viewing v i k) = well_sorted is_of v"
      by (simp add: fun_eq_iff well_sorted_def viewing_def)
    show ?thesis unfolding exposes_def
    proof (intro allI impI, goal_cases)
      case (1 who)
      with k \<open>is_of kind r\<close> have "well_sorted is_of v (who(k := r))"
        by (simp add: well_sorted_def has_sort_def fun_upd_apply)
      with exposed [OF p fails, of "viewing v i k" "filter (\<lambda>j. j \<noteq> k) unused"] obtain chosen
        where "well_sorted is_of v chosen"
          and kept: "\<forall>j. j \<notin> set (filter (\<lambda>j. j \<noteq> k) unused) \<longrightarrow> chosen j = (who(k := r)) j"
          and "\<forall>z. sees is_of (viewing v i k) chosen (setting w i r) z \<longrightarrow>
            \<not> holds M (projected p (viewing v i k) True (filter (\<lambda>j. j \<noteq> k) unused)) z"
        unfolding exposes_def same by blast
      with k sees_object [OF _ k(1), of is_of chosen w _ i] Some show ?case
        by (intro exI [of _ chosen]) (auto simp: fun_upd_apply)
    qed
  qed (rule exposesI, simp)
qed

definition simulates :: "qdl_program \<Rightarrow> bool" where
  "simulates a \<longleftrightarrow> (\<forall>v b who w w' z. projected_program a v = Some b \<longrightarrow> sees is_of v who w z \<longrightarrow>
    qdl_run M is_of a w w' \<longrightarrow> wins M b (sees is_of v who w') z)"

lemma simulatesI:
  "(\<And>v b who w w' z. projected_program a v = Some b \<Longrightarrow> sees is_of v who w z \<Longrightarrow> qdl_run M is_of a w w' \<Longrightarrow>
    wins M b (sees is_of v who w') z) \<Longrightarrow> simulates a"
  and simulatesD: "simulates a \<Longrightarrow> projected_program a v = Some b \<Longrightarrow> sees is_of v who w z \<Longrightarrow>
    qdl_run M is_of a w w' \<Longrightarrow> wins M b (sees is_of v who w') z"
  unfolding simulates_def by blast+

theorem projection_sound: "projects p" and "simulates a"
proof (induction p and a)
  case (Atom p)
  show ?case by (rule projectsI; (rule exposesI)?) (auto simp: copied_atom_holds split: option.splits)
next
  case (QNot p)
  then show ?case by (intro projectsI exposesI) (auto dest: stronger intro: weaker)
next
  case (QOr p q)
  show ?case
  proof (rule projectsI, goal_cases)
    case (2 v unused w)
    then show ?case by (intro exposes_through [OF exposed [OF QOr(2), of w]]) (auto dest: stronger [OF QOr(1)])
  qed (use weaker [OF QOr(1)] weaker [OF QOr(2)] in fastforce)
next
  case (QEquiv p q)
  then have "projects (QAnd (QImply p q) (QImply q p))" by (intro and_projects imply_projects)
  moreover have "qdl_holds M is_of (QEquiv p q) w \<longleftrightarrow> qdl_holds M is_of (QAnd (QImply p q) (QImply q p)) w" for w
    by auto
  ultimately show ?case by (simp only: projects_def projected.simps)
next
  case (QForAll x p)
  show ?case
  proof (rule projectsI, goal_cases)
    case (1 v unused w who z)
    then show ?case by (simp add: weaker [OF QForAll sees_real [OF 1(2)]])
  next
    case (2 v unused w)
    then obtain r where "\<not> qdl_holds M is_of p (setting w x r)" by auto
    then show ?case
      by (rule exposes_through [OF exposed [OF QForAll]]) (auto split: if_splits intro: sees_real)
  qed
next
  case (QThereExists x p)
  show ?case
    by (intro projectsI exposesI)
      (auto split: if_splits intro: weaker [OF QThereExists sees_real]
        dest: stronger [OF QThereExists sees_real, rotated 2])
next
  case (QBox a p)
  show ?case
  proof (rule projectsI, goal_cases)
    case (2 v unused w)
    then obtain w' where ran: "qdl_run M is_of a w w'" and "\<not> qdl_holds M is_of p w'" by auto
    from this(2) show ?case
      by (rule exposes_through [OF exposed [OF QBox(2)]], cases "projected_program a v"; simp)
        (blast intro: wins_mono [OF simulatesD [OF QBox(1) _ _ ran]])
  qed simp
next
  case (QDiamond a p)
  show ?case
    by (intro projectsI exposesI)
      (auto split: option.split intro: wins_mono [OF simulatesD [OF QDiamond(1)]] weaker [OF QDiamond(2)])
next
  case (ExistsObject i kind p)
  show ?case
  proof (intro projectsI exposesI, goal_cases)
    case (2 v unused w who z)
    then obtain k where "has_sort v kind k" and "holds M (projected p (viewing v i k) True []) z" by auto
    with 2(1) stronger [OF ExistsObject sees_object [OF 2(2) this(1)] this(2)] seesD(4) [OF 2(2)] show ?case by simp
  qed simp
next
  case (QAssign x e)
  show ?case by (rule simulatesI) (simp add: copied_value sees_real)
next
  case (QAssignAny x)
  show ?case by (rule simulatesI) (auto intro: sees_real)
next
  case (QTest p)
  then show ?case by (intro simulatesI) (auto intro: weaker)
next
  case (Values f kind p)
  show ?case by (intro projectsI exposesI) simp_all
next
  case (QSequence a b)
  show ?case
  proof (rule simulatesI, goal_cases)
    case (1 v both who w w' z)
    then obtain first second middle where "both = Sequence first second"
      and a: "projected_program a v = Some first" "qdl_run M is_of a w middle"
      and b: "projected_program b v = Some second" "qdl_run M is_of b middle w'" by (auto simp: bind_eq_Some_conv)
    with wins_mono [OF simulatesD [OF QSequence(1) a(1) 1(2) a(2)] simulatesD [OF QSequence(2) b(1) _ b(2)]]
    show ?case by simp
  qed
next
  case (QChoice a b)
  show ?case
    by (rule simulatesI) (auto simp: bind_eq_Some_conv dest: simulatesD [OF QChoice(1)] simulatesD [OF QChoice(2)])
next
  case (QLoop a)
  show ?case
  proof (rule simulatesI, goal_cases)
    case (1 v b who w w' z)
    then obtain body where b: "b = Loop body" and body: "projected_program a v = Some body" by auto
    from 1(3) [unfolded qdl_run.simps] 1(2) show ?case unfolding b
    proof (induction arbitrary: z rule: converse_rtranclp_induct)
      case (step now middle)
      from wins_mono [OF simulatesD [OF QLoop body step(4,1)] step(3)] show ?case by (subst wins_loop) simp
    qed (subst wins_loop, simp)
  qed
next
  case (Update bound pairs)
  show ?case by (rule simulatesI, rule projected_update_sound [OF _ _ sorts]) simp_all
next
  case (UpdateIf i kind place p yes no)
  show ?case
  proof (rule simulatesI, goal_cases)
    case (1 v b who w w' z)
    let ?f = "place_function place"
    note fits = 1(1) [unfolded projected_program.simps if_fits_eq]
    from fits have "changes_of (UpdateIf i kind place p yes no) =
      Some ([(i, kind)], map (apfst (\<lambda>f. Apply f [Var i])) [(?f, Conditional p yes no)])" by (simp add: changes_of_def)
    from update_all_run [OF 1(3) _ this] have w': "w' = renewed is_of kind (fst ` set [(?f, ())])
      (\<lambda>f r. new_worth M is_of (the (map_of [(?f, Conditional p yes no)] f)) (setting w i r)) w" by simp
    from fits have fit: "can_change v i kind ?f (Add yes no)" by blast
    show ?case unfolding fits [THEN conjunct2] w'
    proof (rule update_all_sound [OF 1(2) sorts], goal_cases)
      case (2 g how k y u)
      note seen = sees_object [OF 2(3,2), of i]
      from fit 2(1,2) weaker [OF UpdateIf seen] stronger [OF UpdateIf seen] show ?case
        by (auto simp: can_change_def list_all_iff fun_upd_apply copied_value [OF seen])
    qed (use fit in \<open>simp add: can_change_def among_iff\<close>)
  qed
next
  case (Evolve bound rates p)
  show ?case
  proof (rule simulatesI, goal_cases)
    case (1 v b who w w' z)
    note fits = 1(1) [unfolded projected_program.simps if_fits_eq]
    from fits [THEN conjunct1] show ?case unfolding fits [THEN conjunct2]
      by (intro evolve_sound [OF 1(2) sorts _ _ 1(3)]; cases bound)
        (auto simp: for_all_objects_def weaker [OF Evolve] weaker [OF Evolve sees_object] seesD(4) [OF 1(2)])
  qed
next
  case (WithObject n kind a)
  show ?case
    by (rule simulatesI)
      (auto simp: bind_eq_Some_conv intro!: with_object_sound elim: simulatesD [OF WithObject])
qed (simp_all add: and_projects imply_projects all_objects_project)

end

end

section \<open>QdL in format 2: filling the slots in their order\<close>

text \<open>If the statement is false, the slots can be filled, one after another, with the objects that show it.\<close>

theory SlotTasks
  imports SlotSight
begin

text \<open>
  A task is a part of the reduction. It depends on the slots below \<open>low\<close>, so it cannot fill them, nor those
  \<open>taken\<close> by another part. It gives a result, and the slots that it takes.
\<close>

type_synonym 'a task = "nat \<Rightarrow> nat list \<Rightarrow> 'a \<times> nat list"

definition finished :: "'a \<Rightarrow> 'a task" where
  "finished result low taken = (result, [])"

definition mapped :: "('a \<Rightarrow> 'b) \<Rightarrow> 'a task \<Rightarrow> 'b task" where
  "mapped change first low taken = apfst change (first low taken)"

definition beyond :: "nat \<Rightarrow> 'a task \<Rightarrow> 'a task" where
  "beyond least first low taken = first (max low least) taken"

definition every_slot :: nat where
  "every_slot = 9"

text \<open>Only one of two goals has to be shown false, so these may share slots.\<close>

definition both :: "bool \<Rightarrow> ('a \<Rightarrow> 'b \<Rightarrow> 'c) \<Rightarrow> 'a task \<Rightarrow> 'b task \<Rightarrow> 'c task" where
  "both are_goals join first second low taken = (let (p, some) = first low taken;
    (q, others) = second low (if are_goals then taken else some @ taken) in (join p q, some @ others))"

primrec one_by_one :: "'a task list \<Rightarrow> 'a list task" where
  "one_by_one [] = finished []"
| "one_by_one (first # rest) = both False Cons first (one_by_one rest)"

definition free_slot :: "census \<Rightarrow> name \<Rightarrow> nat \<Rightarrow> nat list \<Rightarrow> nat option" where
  "free_slot c kind low taken = (if is_population c then None
    else find (\<lambda>k. k \<notin> set taken \<and> slot_sorts c ! k = kind) [low..<slot_count c])"

text \<open>Takes a slot of the sort, if one is free. What follows takes only later ones.\<close>

definition taking :: "census \<Rightarrow> name \<Rightarrow> (nat \<Rightarrow> 'a task) \<Rightarrow> 'a task \<Rightarrow> 'a task" where
  "taking c kind filled without low taken = (case free_slot c kind low taken of
    Some k \<Rightarrow> apsnd (Cons k) (filled k (Suc k) taken)
  | None \<Rightarrow> without low taken)"

definition provided :: "bool \<Rightarrow> formula task \<Rightarrow> formula task" where
  "provided condition first = (if condition then first else finished Falsity)"

context slotted
begin

subsection \<open>Strategies\<close>

text \<open>A strategy gives each slot an object of its sort, knowing only the earlier ones.\<close>

definition is_strategy :: "(nat \<Rightarrow> filling \<Rightarrow> real) \<Rightarrow> bool" where
  "is_strategy pick \<longleftrightarrow> (\<forall>k < slot_count c. \<forall>who. is_of (slot_sorts c ! k) (pick k who)) \<and>
    (\<forall>k who who'. (\<forall>j < k. who j = who' j) \<longrightarrow> pick k who = pick k who')"

text \<open>Whoever fills the slots in \<open>S\<close> can make \<open>G\<close> true, whatever the others hold.\<close>

definition forces :: "nat set \<Rightarrow> (filling \<Rightarrow> bool) \<Rightarrow> bool" where
  "forces S G \<longleftrightarrow> (\<exists>pick. is_strategy pick \<and> (\<forall>who. is_sorted who \<longrightarrow> (\<forall>k \<in> S. who k = pick k who) \<longrightarrow> G who))"

lemma strategy_exists: "is_strategy (\<lambda>k _. SOME r. is_of (slot_sorts c ! k) r)"
  by (simp add: is_strategy_def someI_ex [OF sort_inhabited [OF sorts]])

lemma strategy_either: "is_strategy first \<Longrightarrow> is_strategy second \<Longrightarrow> is_strategy (\<lambda>k. if P k then first k else second k)"
  by (simp add: is_strategy_def)

lemma forces_always: "(\<And>who. is_sorted who \<Longrightarrow> G who) \<Longrightarrow> forces S G"
  unfolding forces_def using strategy_exists by blast

lemma forces_mono: "forces S G \<Longrightarrow> S \<subseteq> S' \<Longrightarrow> (\<And>who. is_sorted who \<Longrightarrow> G who \<Longrightarrow> G' who) \<Longrightarrow> forces S' G'"
  unfolding forces_def by (meson subsetD)

lemma forces_both:
  assumes "forces S G" and "forces S' G'" and "S \<inter> S' = {}"
  shows "forces (S \<union> S') (\<lambda>who. G who \<and> G' who)"
proof -
  from assms(1,2) obtain first second where "is_strategy first" "is_strategy second"
    and "\<forall>who. is_sorted who \<longrightarrow> (\<forall>k \<in> S. who k = first k who) \<longrightarrow> G who"
    and "\<forall>who. is_sorted who \<longrightarrow> (\<forall>k \<in> S'. who k = second k who) \<longrightarrow> G' who" unfolding forces_def by blast
  with assms(3) show ?thesis unfolding forces_def
    by (intro exI [of _ "\<lambda>k. if k \<in> S then first k else second k"] conjI strategy_either) (simp_all add: ball_Un, blast)
qed

lemma forces_knowing:
  assumes each: "\<And>early. forces S (\<lambda>who. (\<forall>j < m. who j = early j) \<longrightarrow> G who)" and late: "S \<subseteq> {m..}"
  shows "forces S G"
proof -
  from choice [OF allI [OF each [unfolded forces_def]]] obtain plan where "\<forall>early. is_strategy (plan early) \<and>
    (\<forall>who. is_sorted who \<longrightarrow> (\<forall>k \<in> S. who k = plan early k who) \<longrightarrow> (\<forall>j < m. who j = early j) \<longrightarrow> G who)" ..
  note plan = this [THEN spec, THEN conjunct1]
    and wins = this [THEN spec, THEN conjunct2, THEN spec, THEN mp, THEN mp, THEN mp]
  define past where "past k who j = (if j < min k m then who j else 0)" for k and who :: filling and j
  have "plan (past k who) k who = plan (past k who') k who'" if "\<forall>j < k. who j = who' j" for k who who'
  proof -
    from that have "past k who = past k who'" by (simp add: past_def fun_eq_iff)
    with that plan [of "past k who'"] show ?thesis by (simp add: is_strategy_def)
  qed
  with plan have "is_strategy (\<lambda>k who. plan (past k who) k who)" unfolding is_strategy_def by blast
  moreover have "G who" if "is_sorted who" "\<forall>k \<in> S. who k = plan (past k who) k who" for who
  proof (rule wins [OF that(1), of "past m who"])
    from late have "k \<in> S \<Longrightarrow> past k who = past m who" for k by (auto simp: past_def fun_eq_iff)
    with that(2) show "\<forall>k \<in> S. who k = plan (past m who) k who" by metis
  qed (simp add: past_def)
  ultimately show ?thesis unfolding forces_def by blast
qed

lemma forces_slot: "has_slot c kind k \<Longrightarrow> is_of kind r \<Longrightarrow> forces {k} (\<lambda>who. who k = r)"
  unfolding forces_def
  by (intro exI [of _ "\<lambda>j _. if j = k then r else SOME r. is_of (slot_sorts c ! j) r"])
    (auto simp: is_strategy_def has_slot_def someI_ex [OF sort_inhabited [OF sorts]])

lemma forced:
  assumes "forces S G" and "S \<subseteq> {..<slot_count c}"
  shows "\<exists>who. is_sorted who \<and> G who"
proof -
  from assms(1) obtain pick where pick: "is_strategy pick"
    and wins: "\<forall>who. is_sorted who \<longrightarrow> (\<forall>k \<in> S. who k = pick k who) \<longrightarrow> G who" unfolding forces_def by blast
  have "\<exists>who. \<forall>k < n. who k = pick k who" for n
  proof (induction n)
    case (Suc n)
    then obtain who where "\<forall>k < n. who k = pick k who" ..
    moreover from pick have "k \<le> n \<Longrightarrow> pick k (who(n := r)) = pick k who" for k r
      by (simp add: is_strategy_def fun_upd_apply)
    ultimately show ?case by (intro exI [of _ "who(n := pick n who)"]) (simp, simp add: fun_upd_apply)
  qed simp
  then obtain who where follows: "\<forall>k < slot_count c. who k = pick k who" ..
  with pick have "is_sorted who" by (simp add: is_sorted_def is_strategy_def)
  with follows wins assms(2) show ?thesis by blast
qed

subsection \<open>What a task ensures\<close>

definition filled_by :: "nat \<Rightarrow> nat list \<Rightarrow> nat list \<Rightarrow> nat set" where
  "filled_by low taken new = {k \<in> set new. k \<notin> set taken \<and> low \<le> k \<and> k < slot_count c \<and> \<not> is_population c}"

definition ensures :: "'a task \<Rightarrow> (filling \<Rightarrow> 'a \<Rightarrow> bool) \<Rightarrow> bool" where
  "ensures T G \<longleftrightarrow> (\<forall>low taken. forces (filled_by low taken (snd (T low taken))) (\<lambda>who. G who (fst (T low taken))))"

lemmas ensuresI = ensures_def [THEN iffD2, rule_format]
  and ensuresD = ensures_def [THEN iffD1, rule_format]

lemma ensures_always: "(\<And>low taken who. is_sorted who \<Longrightarrow> G who (fst (T low taken))) \<Longrightarrow> ensures T G"
  by (intro ensuresI forces_always)

lemma ensures_settled:
  assumes "ensures T G" and "is_population c \<or> every_slot \<le> low" and "is_sorted who"
  shows "G who (fst (T low taken))"
proof -
  from assms(2) few_slots have "filled_by low taken new = {}" for new by (auto simp: filled_by_def every_slot_def)
  with ensuresD [OF assms(1), of low taken] assms(3) show ?thesis by (auto simp: forces_def)
qed

lemma ensures_mono: "ensures T G \<Longrightarrow> (\<And>who p. is_sorted who \<Longrightarrow> G who p \<Longrightarrow> G' who p) \<Longrightarrow> ensures T G'"
  by (rule ensuresI, erule forces_mono [OF ensuresD order_refl]) blast

lemma ensures_finished: "(\<And>who. G who p) \<Longrightarrow> ensures (finished p) G"
  by (rule ensures_always) (simp add: finished_def)

lemma ensures_mapped: "ensures T G \<Longrightarrow> (\<And>who p. G who p \<Longrightarrow> G' who (change p)) \<Longrightarrow> ensures (mapped change T) G'"
  unfolding mapped_def by (rule ensuresI, simp, erule forces_mono [OF ensuresD order_refl]) blast

lemma ensures_first: "ensures T G \<Longrightarrow> (\<And>who p q. G who p \<Longrightarrow> G' who (join p q)) \<Longrightarrow> ensures (both are_goals join T U) G'"
  unfolding both_def Let_def case_prod_beta
  by (rule ensuresI, erule forces_mono [OF ensuresD]) (auto simp: filled_by_def)

lemma ensures_second: "ensures U G \<Longrightarrow> (\<And>who p q. G who q \<Longrightarrow> G' who (join p q)) \<Longrightarrow> ensures (both True join T U) G'"
  unfolding both_def Let_def case_prod_beta
  by (rule ensuresI, erule forces_mono [OF ensuresD]) (auto simp: filled_by_def)

lemma ensures_both:
  assumes "ensures T G" and "ensures U H" and "\<And>who p q. G who p \<Longrightarrow> H who q \<Longrightarrow> G' who (join p q)"
  shows "ensures (both False join T U) G'"
proof (rule ensuresI, goal_cases)
  case (1 low taken)
  show ?case
    by (rule forces_mono [OF forces_both [OF ensuresD [OF assms(1), of low taken]
            ensuresD [OF assms(2), of low "snd (T low taken) @ taken"]]])
      (auto simp: both_def case_prod_beta filled_by_def assms(3))
qed

lemma ensures_each:
  "(\<And>x. x \<in> set xs \<Longrightarrow> ensures (T x) (G x)) \<Longrightarrow> ensures (one_by_one (map T xs)) (\<lambda>who. list_all2 (\<lambda>x. G x who) xs)"
proof (induction xs)
  case (Cons x xs)
  show ?case unfolding list.map one_by_one.simps by (rule ensures_both [OF Cons.prems Cons.IH [OF Cons.prems]]) simp_all
qed (simp add: ensures_finished)

lemma ensures_beyond:
  assumes "\<And>early. ensures T (\<lambda>who p. (\<forall>j < m. who j = early j) \<longrightarrow> G who p)"
  shows "ensures (beyond m T) G"
  unfolding beyond_def
  by (rule ensuresI, rule forces_mono [OF forces_knowing [OF ensuresD [OF assms]]]) (auto simp: filled_by_def)

lemma ensures_for_all:
  "(\<And>r. ensures T (G r)) \<Longrightarrow> ensures (beyond every_slot T) (\<lambda>who p. \<forall>r. G r who p)"
  unfolding beyond_def by (intro ensures_always allI, rule ensures_settled [of T]) simp_all

lemma ensures_taking:
  assumes filled: "\<And>k early. \<not> is_population c \<Longrightarrow> has_slot c kind k \<Longrightarrow>
      \<exists>r. is_of kind r \<and> ensures (filled k) (\<lambda>who p. (\<forall>j < k. who j = early j) \<longrightarrow> who k = r \<longrightarrow> G who p)"
    and without: "ensures without G"
  shows "ensures (taking c kind filled without) G"
proof (rule ensuresI, goal_cases)
  case (1 low taken)
  show ?case
  proof (cases "free_slot c kind low taken")
    case (Some k)
    then have k: "\<not> is_population c" "has_slot c kind k" "k \<notin> set taken" "low \<le> k"
      by (auto simp: free_slot_def find_Some_iff has_slot_def split: if_splits)
    let ?later = "filled_by (Suc k) taken (snd (filled k (Suc k) taken))"
    have "forces ({k} \<union> ?later) (\<lambda>who. G who (fst (filled k (Suc k) taken)))"
    proof (rule forces_knowing [where m = k], goal_cases)
      case (1 early)
      from filled [OF k(1,2)] obtain r where "is_of kind r"
        and "ensures (filled k) (\<lambda>who p. (\<forall>j < k. who j = early j) \<longrightarrow> who k = r \<longrightarrow> G who p)" by blast
      from forces_both [OF forces_slot [OF k(2) this(1)] ensuresD [OF this(2), of "Suc k" taken]] show ?case
        by (rule forces_mono) (auto simp: filled_by_def)
    qed (auto simp: filled_by_def)
    then show ?thesis by (rule forces_mono) (use k in \<open>auto simp: taking_def Some filled_by_def has_slot_def\<close>)
  qed (simp add: taking_def ensuresD [OF without])
qed

subsection \<open>Formulas that go wrong\<close>

text \<open>In each state that shows \<open>w\<close>, a stronger formula is false, or a weaker one is true.\<close>

definition is_lost :: "bool \<Rightarrow> standing \<Rightarrow> real list \<Rightarrow> world \<Rightarrow> filling \<Rightarrow> formula \<Rightarrow> bool" where
  "is_lost stronger bound olds w who p \<longleftrightarrow> (\<forall>z. sees who bound olds w z \<longrightarrow> holds M p z \<noteq> stronger)"

abbreviation defeats :: "bool \<Rightarrow> formula task \<Rightarrow> standing \<Rightarrow> real list \<Rightarrow> world \<Rightarrow> bool" where
  "defeats stronger T bound olds w \<equiv> ensures T (is_lost stronger bound olds w)"

lemma defeats_assuming:
  assumes "\<And>who z. sees who bound olds w z \<Longrightarrow> defeats stronger T bound olds w"
  shows "defeats stronger T bound olds w"
  using assms by (cases "\<exists>who z. sees who bound olds w z") (blast, rule ensures_always, simp add: is_lost_def)

lemma defeats_provided: "(condition \<Longrightarrow> defeats True T bound olds w) \<Longrightarrow> defeats True (provided condition T) bound olds w"
  by (simp add: provided_def ensures_finished is_lost_def)

lemma settled_toward:
  assumes "P \<noteq> stronger \<Longrightarrow> defeats stronger T bound olds w" and "is_population c \<or> every_slot \<le> low"
    and seen: "sees who bound olds w z"
  shows "toward stronger (holds M (fst (T low taken)) z) P"
  using ensures_settled [OF assms(1,2) seesD(1) [OF seen], of taken] seen by (auto simp: toward_def is_lost_def)

end

end

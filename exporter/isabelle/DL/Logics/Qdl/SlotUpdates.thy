section \<open>QdL in format 2: assignments to functions\<close>

theory SlotUpdates
  imports SlotPlaces
begin

subsection \<open>Side conditions\<close>

definition without_slots :: "binders \<Rightarrow> standing \<Rightarrow> standing" where
  "without_slots binds bound = map (\<lambda>(i, kind). (i, kind, None)) binds @ bound"

lemma without_slots_lookup:
  "map_of (without_slots binds bound) x =
    (case map_of binds x of Some kind \<Rightarrow> Some (kind, None) | None \<Rightarrow> map_of bound x)"
  by (induction binds) (auto simp: without_slots_def fun_upd_apply)

primrec new_terms :: "new_value \<Rightarrow> term list" where
  "new_terms (Always e) = [e]"
| "new_terms (Conditional p yes no) = [yes, no]"

text \<open>A function to objects keeps its sort, and no spare object is created.\<close>

definition can_write :: "census \<Rightarrow> standing \<Rightarrow> term \<Rightarrow> new_value \<Rightarrow> bool" where
  "can_write c bound place new \<longleftrightarrow> place_arguments place \<noteq> [] \<and> \<not> is_builtin (place_function place) \<and>
    (sort_of c bound place = None \<or> list_all (\<lambda>e. sort_of c bound e = sort_of c bound place) (new_terms new)) \<and>
    (is_population c \<and> has_spares c \<and> place_function place = ''E'' \<longrightarrow>
      list_all (\<lambda>t. Option.bind (map_of (objects_of bound) t) id \<noteq> None) (place_arguments place))"

definition can_update :: "census \<Rightarrow> binders \<Rightarrow> (term \<times> new_value) list \<Rightarrow> standing \<Rightarrow> bool" where
  "can_update c binds changes bound \<longleftrightarrow> distinct (map fst binds) \<and>
    list_all (\<lambda>(place, new). can_write c (without_slots binds bound) place new) changes \<and>
    distinct (map (\<lambda>(place, _). (place_function place, length (place_arguments place))) changes)"

subsection \<open>The program\<close>

text \<open>A function at some slots, with the arguments of the place that may be it.\<close>

datatype (plugins only: code) target =
  Target (target_function: name) (target_slots: "nat list") (target_terms: "term list") (target_value: new_value)

definition targets_of :: "census \<Rightarrow> (term \<times> new_value) list \<Rightarrow> target list" where
  "targets_of c changes = concat (map (\<lambda>(place, new).
    map (\<lambda>ks. Target (place_function place) ks (place_arguments place) new)
      (slot_tuples c (length (place_arguments place)))) changes)"

definition target_match :: "census \<Rightarrow> binders \<Rightarrow> standing \<Rightarrow> target \<Rightarrow> match option" where
  "target_match c binds bound it = matched c (zip (target_terms it) (target_slots it)) binds bound"

abbreviation (input) old_name :: "target \<Rightarrow> name" where
  "old_name it \<equiv> slot_copy (target_function it) (target_slots it)"

abbreviation (input) next_name :: "target \<Rightarrow> name" where
  "next_name it \<equiv> slot_next (target_function it) (target_slots it)"

fun formula_chooses :: "formula \<Rightarrow> bool" and chooses :: "program \<Rightarrow> bool" where
  "formula_chooses (Not p) \<longleftrightarrow> formula_chooses p"
| "formula_chooses (And p q) \<longleftrightarrow> formula_chooses p \<or> formula_chooses q"
| "formula_chooses (Or p q) \<longleftrightarrow> formula_chooses p \<or> formula_chooses q"
| "formula_chooses (Imply p q) \<longleftrightarrow> formula_chooses p \<or> formula_chooses q"
| "formula_chooses (Equiv p q) \<longleftrightarrow> formula_chooses p \<or> formula_chooses q"
| "formula_chooses (ForAll x p) \<longleftrightarrow> formula_chooses p"
| "formula_chooses (ThereExists x p) \<longleftrightarrow> formula_chooses p"
| "formula_chooses (Box a p) \<longleftrightarrow> chooses a \<or> formula_chooses p"
| "formula_chooses (Diamond a p) \<longleftrightarrow> chooses a \<or> formula_chooses p"
| "formula_chooses _ \<longleftrightarrow> False"
| "chooses (Assign x e) \<longleftrightarrow> False"
| "chooses (AssignAny x) \<longleftrightarrow> True"
| "chooses (Test p) \<longleftrightarrow> formula_chooses p"
| "chooses (Ode system p) \<longleftrightarrow> formula_chooses p"
| "chooses (Sequence a b) \<longleftrightarrow> chooses a \<or> chooses b"
| "chooses (Choice a b) \<longleftrightarrow> chooses a \<or> chooses b"
| "chooses (Loop a) \<longleftrightarrow> chooses a"
| "chooses (DualGame a) \<longleftrightarrow> chooses a"

definition kept_consistent :: "census \<Rightarrow> program \<Rightarrow> program" where
  "kept_consistent c a = (if chooses a then Sequence a (Test (consistent c)) else a)"

text \<open>All places change at once, each by way of its next value. Each comes with its writer's slot, if any.\<close>

definition slot_update :: "census \<Rightarrow> conditions \<Rightarrow> bool \<Rightarrow> binders \<Rightarrow> standing \<Rightarrow> (target \<times> nat option) list \<Rightarrow> program" where
  "slot_update c condition all binds bound writers = kept_consistent c (in_turn (
    map (\<lambda>(it, writer). next_value c condition all (old_name it) (next_name it) (target_value it) writer
      (target_match c binds bound it)) writers @
    map (\<lambda>it. Assign (old_name it) (Var (next_name it))) (map fst writers)))"

subsection \<open>One step after another\<close>

declare run_in_turn [simp]

lemma run_keeps: "run M a z z' \<Longrightarrow> x \<notin> set (written a) \<Longrightarrow> z' x = z x"
  by (drule run_writes) (simp add: same_except_def among_iff)

context
  fixes M :: "interpretation" and step :: "'a \<Rightarrow> program" and x_of :: "'a \<Rightarrow> name" and items
  assumes frame: "\<And>it. it \<in> set items \<Longrightarrow>
    set (written (step it)) \<subseteq> {x_of it, any_value} \<and> is_scratch (x_of it) \<and> x_of it \<noteq> any_value"
begin

lemma steps_scratch:
  assumes "set some \<subseteq> set items" and "run M (in_turn (map step some)) z z'"
  shows "same_except is_scratch z z'" and "it \<in> set items \<Longrightarrow> x_of it \<notin> x_of ` set some \<Longrightarrow> z' (x_of it) = z (x_of it)"
proof -
  have "x = any_value \<or> (\<exists>it \<in> set some. x = x_of it)" if "z' x \<noteq> z x" for x
    using that run_keeps [OF assms(2), of x] frame [OF subsetD [OF assms(1)]] by auto
  with frame assms(1) show "same_except is_scratch z z'"
    and "it \<in> set items \<Longrightarrow> x_of it \<notin> x_of ` set some \<Longrightarrow> z' (x_of it) = z (x_of it)"
    unfolding same_except_def by (metis scratch_names(1) subsetD, blast)
qed

lemma steps_give:
  assumes "\<And>it now. it \<in> set items \<Longrightarrow> same_except is_scratch z now \<Longrightarrow>
    can_give M (step it) (x_of it) now (final (x_of it))"
  shows "\<exists>z'. run M (in_turn (map step items)) z z' \<and> (\<forall>it \<in> set items. z' (x_of it) = final (x_of it))"
proof -
  have "\<exists>z'. run M (in_turn (map step some)) now z' \<and> (\<forall>it \<in> set some. z' (x_of it) = final (x_of it))"
    if "set some \<subseteq> set items" "same_except is_scratch z now" for some now
    using that
  proof (induction some arbitrary: now)
    case (Cons it rest)
    with assms obtain middle where first: "run M (step it) now middle" "middle (x_of it) = final (x_of it)"
      unfolding can_give_def by fastforce
    with Cons.prems steps_scratch(1) [of "[it]" now middle] Cons.IH [of middle] obtain z'
      where later: "run M (in_turn (map step rest)) middle z'" "\<forall>it \<in> set rest. z' (x_of it) = final (x_of it)"
      by (auto dest: same_except_trans)
    with first Cons.prems(1) steps_scratch(2) [OF _ later(1), of it] show ?case by (intro exI [of _ z']) force
  qed simp
  then show ?thesis by simp
qed

lemma steps_gave:
  assumes "run M (in_turn (map step items)) z z'"
    and gives: "\<And>it now r. it \<in> set items \<Longrightarrow> same_except is_scratch z now \<Longrightarrow> can_give M (step it) (x_of it) now r \<Longrightarrow>
      R (x_of it) r"
  shows "\<forall>it \<in> set items. R (x_of it) (z' (x_of it))"
proof -
  have "\<forall>it \<in> set some. R (x_of it) (z' (x_of it))"
    if "set some \<subseteq> set items" "same_except is_scratch z now" "run M (in_turn (map step some)) now z'" for some now
    using that
  proof (induction some arbitrary: now)
    case (Cons it rest)
    then obtain middle where first: "run M (step it) now middle" and later: "run M (in_turn (map step rest)) middle z'"
      by auto
    with Cons.prems(1,2) steps_scratch(1) [of "[it]" now middle] Cons.IH [of middle]
    have "\<forall>it \<in> set rest. R (x_of it) (z' (x_of it))" by (auto dest: same_except_trans)
    moreover have "R (x_of it) (middle (x_of it))"
      using Cons.prems(1) first by (intro gives [OF _ Cons.prems(2)]) (auto simp: can_give_def)
    ultimately show ?case using Cons.prems(1) steps_scratch(2) [OF _ later, of it] by force
  qed simp
  from this [OF order_refl same_except_refl assms(1)] show ?thesis .
qed

end

lemma run_stores:
  "\<forall>it \<in> set items. \<not> is_scratch (old it) \<and> is_scratch (new it) \<and> z (new it) = final (old it) \<Longrightarrow>
    run M (in_turn (map (\<lambda>it. Assign (old it) (Var (new it))) items)) z z' \<longleftrightarrow> z' = override_on z final (old ` set items)"
proof (induction items arbitrary: z)
  case (Cons it rest)
  from Cons.prems have "\<forall>other \<in> set rest. \<not> is_scratch (old other) \<and> is_scratch (new other) \<and>
    (z(old it := final (old it))) (new other) = final (old other)" by (auto simp: fun_upd_apply)
  from Cons.IH [OF this] Cons.prems show ?case by (simp add: override_on_insert')
qed simp

end

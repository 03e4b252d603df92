section \<open>QdL: a variable that does not occur does not matter\<close>

theory QdlCoincidence
  imports QdlWorlds
begin

definition in_pairs :: "name \<Rightarrow> binders \<Rightarrow> (term \<times> term) list \<Rightarrow> bool" where
  "in_pairs x bound pairs \<longleftrightarrow>
    among (map fst bound) x \<or> list_ex (\<lambda>(place, e). term_mentions x place \<or> term_mentions x e) pairs"

primrec in_qdl :: "name \<Rightarrow> qdl \<Rightarrow> bool" and in_qdl_program :: "name \<Rightarrow> qdl_program \<Rightarrow> bool" where
  "in_qdl x (Atom p) \<longleftrightarrow> mentions x p"
| "in_qdl x (QNot p) \<longleftrightarrow> in_qdl x p"
| "in_qdl x (QAnd p q) \<longleftrightarrow> in_qdl x p \<or> in_qdl x q"
| "in_qdl x (QOr p q) \<longleftrightarrow> in_qdl x p \<or> in_qdl x q"
| "in_qdl x (QImply p q) \<longleftrightarrow> in_qdl x p \<or> in_qdl x q"
| "in_qdl x (QEquiv p q) \<longleftrightarrow> in_qdl x p \<or> in_qdl x q"
| "in_qdl x (QForAll y p) \<longleftrightarrow> x = y \<or> in_qdl x p"
| "in_qdl x (QThereExists y p) \<longleftrightarrow> x = y \<or> in_qdl x p"
| "in_qdl x (QBox a p) \<longleftrightarrow> in_qdl_program x a \<or> in_qdl x p"
| "in_qdl x (QDiamond a p) \<longleftrightarrow> in_qdl_program x a \<or> in_qdl x p"
| "in_qdl x (ForAllObjects i kind p) \<longleftrightarrow> x = i \<or> in_qdl x p"
| "in_qdl x (ExistsObject i kind p) \<longleftrightarrow> x = i \<or> in_qdl x p"
| "in_qdl x (Values f kind p) \<longleftrightarrow> in_qdl x p"
| "in_qdl_program x (QAssign y e) \<longleftrightarrow> x = y \<or> term_mentions x e"
| "in_qdl_program x (QAssignAny y) \<longleftrightarrow> x = y"
| "in_qdl_program x (QTest p) \<longleftrightarrow> in_qdl x p"
| "in_qdl_program x (QSequence a b) \<longleftrightarrow> in_qdl_program x a \<or> in_qdl_program x b"
| "in_qdl_program x (QChoice a b) \<longleftrightarrow> in_qdl_program x a \<or> in_qdl_program x b"
| "in_qdl_program x (QLoop a) \<longleftrightarrow> in_qdl_program x a"
| "in_qdl_program x (Update bound changes) \<longleftrightarrow> in_pairs x bound changes"
| "in_qdl_program x (UpdateIf i kind place p yes no) \<longleftrightarrow>
    x = i \<or> term_mentions x place \<or> in_qdl x p \<or> term_mentions x yes \<or> term_mentions x no"
| "in_qdl_program x (Evolve bound rates domain) \<longleftrightarrow> in_pairs x bound rates \<or> in_qdl x domain"
| "in_qdl_program x (WithObject n kind a) \<longleftrightarrow> x = n \<or> in_qdl_program x a"

lemma worth_setting: "\<not> term_mentions x e \<Longrightarrow> worth M e (setting w x r) = worth M e w"
  by (simp add: worth_def value_update)

lemma place_setting:
  "\<not> term_mentions x place \<Longrightarrow> is_place M place (setting w x r) f arguments \<longleftrightarrow> is_place M place w f arguments"
  by (auto simp: is_place_def list_ex_iff worth_setting)

lemma binding_setting:
  "x \<notin> fst ` set bound \<Longrightarrow> binding bound chosen (setting w x r) = setting (binding bound chosen w) x r"
  by (auto simp: world_eq_iff fun_upd_apply)

lemma rewritten_setting:
  assumes "rewritten is_of bound gives w w'" and "x \<notin> fst ` set bound"
    and "\<And>here. gives (setting here x r) = gives here"
  shows "rewritten is_of bound gives (setting w x r) (setting w' x r)"
  using assms(1) by (simp add: rewritten_def binding_setting [OF assms(2)] assms(3))

lemma evolves_setting:
  assumes "evolves_at M is_of bound rates flow t" and "\<not> in_pairs x bound rates"
  shows "evolves_at M is_of bound rates (\<lambda>u. setting (flow u) x r) t"
proof -
  from assms(2) have free: "x \<notin> fst ` set bound"
    and absent: "\<And>it. it \<in> set rates \<Longrightarrow> \<not> term_mentions x (fst it) \<and> \<not> term_mentions x (snd it)"
    by (auto simp: in_pairs_def among_iff list_ex_iff)
  from assms(1) show ?thesis unfolding evolves_at_def binding_setting [OF free] case_prod_beta ball_simps(9)
    by (elim conj_forward all_forward) (simp_all add: absent worth_setting place_setting fun_upd_apply)
qed

theorem unmentioned:
  "\<not> in_qdl x p \<Longrightarrow> qdl_holds M is_of p (setting w x r) \<longleftrightarrow> qdl_holds M is_of p w"
  "\<not> in_qdl_program x a \<Longrightarrow> qdl_run M is_of a w w' \<Longrightarrow> qdl_run M is_of a (setting w x r) (setting w' x r)"
proof (induction p and a arbitrary: w r and w w' r)
  case (QBox a p)
  with QBox.IH(1) [of "setting w x r" _ "variables_of w x"] show ?case by (simp, metis)
next
  case (QDiamond a p)
  with QDiamond.IH(1) [of "setting w x r" _ "variables_of w x"] show ?case by (simp, metis)
next
  case (QAssignAny y)
  then show ?case by (auto intro: setting_twist)
next
  case (QSequence a b)
  then show ?case by (simp, blast)
next
  case (QLoop a)
  from QLoop.prems(2) [unfolded qdl_run.simps] show ?case unfolding qdl_run.simps
    by induction (use QLoop.IH QLoop.prems(1) in \<open>auto intro: rtranclp.rtrancl_into_rtrancl\<close>)
next
  case (Update bound changes)
  then show ?case unfolding qdl_run.simps
    by (elim rewritten_setting)
      (auto simp: in_pairs_def among_iff list_ex_iff case_prod_beta worth_setting place_setting cong: bex_cong)
next
  case (UpdateIf i kind place p yes no)
  then show ?case unfolding qdl_run.simps by (elim rewritten_setting) (simp_all add: worth_setting place_setting)
next
  case (Evolve bound rates domain)
  from Evolve.prems(1) have "x \<notin> fst ` set bound" by (simp add: in_pairs_def among_iff)
  from Evolve.prems(2) obtain flow duration where "0 \<le> duration" "flow 0 = w" "flow duration = w'"
    "\<forall>t \<in> {0..duration}. evolves_at M is_of bound rates flow t \<and>
      (\<forall>chosen. are_objects is_of bound chosen \<longrightarrow> qdl_holds M is_of domain (binding bound chosen (flow t)))"
    unfolding qdl_run.simps by blast
  with Evolve.prems(1) show ?case unfolding qdl_run.simps
    by (intro exI [of _ "\<lambda>u. setting (flow u) x r"] exI [of _ duration])
      (simp add: evolves_setting binding_setting [OF \<open>x \<notin> fst ` set bound\<close>] Evolve.IH)
next
  case (WithObject n kind a)
  then obtain it inner where "is_of kind it" "qdl_run M is_of a (setting w n it) inner"
    "w' = setting inner n (variables_of w n)" by auto
  with WithObject.IH [OF _ this(2), of r] WithObject.prems(1) show ?case unfolding qdl_run.simps
    by (intro exI [of _ it] exI [of _ "setting inner x r"]) (auto simp: setting_twist [of x n] fun_upd_apply)
qed (auto simp: holds_update worth_setting setting_twist [of x])

lemmas qdl_program_induction = qdl_program.induct [where ?P1.0 = "\<lambda>_. True", simplified,
  case_names QAssign QAssignAny QTest QSequence QChoice QLoop Update UpdateIf Evolve WithObject]

lemma unmentioned_kept: "\<not> in_qdl_program x a \<Longrightarrow> qdl_run M is_of a w w' \<Longrightarrow> variables_of w' x = variables_of w x"
proof (induction a arbitrary: w w' rule: qdl_program_induction)
  case (QLoop a)
  from QLoop.prems(2) [unfolded qdl_run.simps] show ?case by induction (use QLoop.IH QLoop.prems(1) in auto)
next
  case (Evolve bound rates domain)
  then obtain flow duration where "flow 0 = w" "flow duration = w'" "evolves_at M is_of bound rates flow 0" by force
  moreover from Evolve.prems(1) have "Var x \<notin> fst ` set rates" by (force simp: in_pairs_def list_ex_iff named_def)
  ultimately show ?case unfolding evolves_at_def by blast
qed (fastforce simp: rewritten_def fun_upd_apply)+

end

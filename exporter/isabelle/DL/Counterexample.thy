section \<open>The sequents that show a formula to be false in some state and interpretation\<close>

theory Counterexample
  imports "Rules/BuiltinFunctions"
begin

subsection \<open>Values of variables\<close>

definition given_value :: "formula \<Rightarrow> (name \<times> term) option" where
  "given_value p = (case p of
    Compare Equal (Var x) e \<Rightarrow> if term_any_free (\<lambda>_. True) e then None else Some (x, e)
  | _ \<Rightarrow> None)"

text \<open>Each assumption gives a different variable a value in which no variable occurs.\<close>

primrec describes_state :: "name list \<Rightarrow> formula list \<Rightarrow> bool" where
  "describes_state taken [] \<longleftrightarrow> True"
| "describes_state taken (p # rest) \<longleftrightarrow> (case given_value p of
    Some (x, e) \<Rightarrow> \<not> among taken x \<and> describes_state (x # taken) rest
  | None \<Rightarrow> False)"

lemma state_exists:
  "describes_state taken assumptions \<Longrightarrow>
    \<exists>s. (\<forall>x \<in> set taken. s x = start x) \<and> (\<forall>p \<in> set assumptions. holds M p s)"
proof (induction assumptions arbitrary: taken start)
  case (Cons p rest)
  then obtain x e where found: "given_value p = Some (x, e)" and "x \<notin> set taken"
    and later: "describes_state (x # taken) rest"
    by (auto simp: among_iff split: option.splits)
  from found have "p = Compare Equal (Var x) e" and closed: "\<not> term_any_free (\<lambda>_. True) e"
    by (auto simp: given_value_def split: formula.splits relation.splits term.splits if_splits)
  moreover obtain s where "\<forall>y \<in> set (x # taken). s y = (start(x := value M e start)) y"
    and "\<forall>q \<in> set rest. holds M q s"
    using Cons.IH [OF later] by blast
  moreover have "value M e s = value M e start"
    by (rule value_same [OF _ closed]) (simp add: same_except_def)
  ultimately show ?case using \<open>x \<notin> set taken\<close> by (intro exI [of _ s]) (auto simp: fun_upd_apply)
qed auto

subsection \<open>Meanings of symbols\<close>

text \<open>The term has no variable but the parameters, and applies no function.\<close>

primrec explicit :: "name list \<Rightarrow> term \<Rightarrow> bool" where
  "explicit xs (Var x) \<longleftrightarrow> among xs x"
| "explicit xs (Num n d) \<longleftrightarrow> True"
| "explicit xs (Neg a) \<longleftrightarrow> explicit xs a"
| "explicit xs (Add a b) \<longleftrightarrow> explicit xs a \<and> explicit xs b"
| "explicit xs (Sub a b) \<longleftrightarrow> explicit xs a \<and> explicit xs b"
| "explicit xs (Mul a b) \<longleftrightarrow> explicit xs a \<and> explicit xs b"
| "explicit xs (Div a b) \<longleftrightarrow> explicit xs a \<and> explicit xs b"
| "explicit xs (Pow a n) \<longleftrightarrow> explicit xs a"
| "explicit xs (Root a n) \<longleftrightarrow> explicit xs a"
| "explicit xs (Abs a) \<longleftrightarrow> explicit xs a"
| "explicit xs (Min a b) \<longleftrightarrow> explicit xs a \<and> explicit xs b"
| "explicit xs (Max a b) \<longleftrightarrow> explicit xs a \<and> explicit xs b"
| "explicit xs (Apply f arguments) \<longleftrightarrow> False"

definition symbol_of :: "name list \<Rightarrow> formula \<Rightarrow> name option" where
  "symbol_of xs p = (
    let checked = \<lambda>f arguments body.
      if is_plain f \<and> arguments = map Var xs \<and> list_all (explicit xs) body then Some f else None
    in case p of
      Compare Equal (Apply f arguments) e \<Rightarrow> checked f arguments [e]
    | Equiv (Predicate f arguments) (Compare r a b) \<Rightarrow> checked f arguments [a, b]
    | _ \<Rightarrow> None)"

text \<open>The symbol of \<open>\<forall>x\<^sub>1 \<dots>. f(x\<^sub>1, \<dots>) = e\<close> or of \<open>\<forall>x\<^sub>1 \<dots>. p(x\<^sub>1, \<dots>) \<longleftrightarrow> a \<sim> b\<close>.\<close>

fun symbol_defined_by :: "name list \<Rightarrow> formula \<Rightarrow> name option" where
  "symbol_defined_by xs (ForAll x p) = (if among xs x then None else symbol_defined_by (xs @ [x]) p)"
| "symbol_defined_by xs p = symbol_of xs p"

primrec describes_symbols :: "name list \<Rightarrow> formula list \<Rightarrow> bool" where
  "describes_symbols taken [] \<longleftrightarrow> True"
| "describes_symbols taken (p # rest) \<longleftrightarrow> (case symbol_defined_by [] p of
    Some f \<Rightarrow> \<not> among taken f \<and> describes_symbols (f # taken) rest
  | None \<Rightarrow> False)"

definition same_operators :: "interpretation \<Rightarrow> interpretation \<Rightarrow> bool" where
  "same_operators M N \<longleftrightarrow> inverse_of_zero M = inverse_of_zero N \<and> root_of_negative M = root_of_negative N"

lemma value_explicit:
  "explicit xs e \<Longrightarrow> same_operators M N \<Longrightarrow>
    value M e s = value N e (\<lambda>x. the (map_of (zip xs (map s xs)) x))"
  by (induction e)
    (simp_all add: among_iff map_of_zip_map same_operators_def inverse_in_def root_in_def)

lemma plain_start: "is_plain f \<Longrightarrow> \<not> is_builtin f"
  by (cases f) (simp_all add: is_plain_def is_builtin_def)

lemmas function_in_plain = function_in_undefined [OF plain_start]
lemmas predicate_in_plain = predicate_in_undefined [OF plain_start]

lemma meaning_exists:
  "symbol_defined_by xs p = Some f \<Longrightarrow>
    \<exists>F P. \<forall>M. same_operators M N \<longrightarrow> function_of M f = F \<longrightarrow> predicate_of M f = P \<longrightarrow> (\<forall>s. holds M p s)"
proof (induction p arbitrary: xs rule: formula_induction)
  case (ForAll x p)
  then show ?case by (simp split: if_splits) metis
next
  case (Compare r head e)
  then have "r = Equal" "head = Apply f (map Var xs)" "is_plain f" and body: "explicit xs e"
    by (auto simp: symbol_of_def split: relation.split_asm term.split_asm if_split_asm)
  then show ?case
    by (intro exI [of _ "\<lambda>vs. value N e (\<lambda>x. the (map_of (zip xs vs) x))"])
      (simp add: function_in_plain comp_def flip: value_explicit [OF body])
next
  case (Equiv head q)
  from Equiv.prems obtain r a b where "head = Predicate f (map Var xs)" "q = Compare r a b" "is_plain f"
    and body: "explicit xs a" "explicit xs b"
    by (auto simp: symbol_of_def split: formula.split_asm if_split_asm)
  moreover define meant where "meant e vs = value N e (\<lambda>x. the (map_of (zip xs vs) x))" for e vs
  ultimately have "holds M (Equiv head q) s"
    if "same_operators M N" "predicate_of M f = (\<lambda>vs. related r (meant a vs) (meant b vs))" for M s
    using that body [THEN value_explicit, OF that(1), of s] by (simp add: predicate_in_plain comp_def)
  then show ?case by blast
qed (simp_all add: symbol_of_def)

lemma defined_plain: "symbol_defined_by xs p = Some f \<Longrightarrow> is_plain f"
  by (induction xs p rule: symbol_defined_by.induct)
    (auto simp: symbol_of_def split: formula.split_asm relation.split_asm term.split_asm if_split_asm)

lemma interpretation_exists:
  "describes_symbols taken meanings \<Longrightarrow> \<exists>M. same_operators M N \<and>
    (\<forall>f \<in> set taken. function_of M f = function_of N f \<and> predicate_of M f = predicate_of N f) \<and>
    (\<forall>f. \<not> is_plain f \<longrightarrow> function_of M f = function_of N f) \<and>
    (\<forall>p \<in> set meanings. \<forall>s. holds M p s)"
proof (induction meanings arbitrary: taken N)
  case Nil
  show ?case by (auto simp: same_operators_def)
next
  case (Cons p rest)
  then obtain f where found: "symbol_defined_by [] p = Some f" and "f \<notin> set taken"
    and later: "describes_symbols (f # taken) rest"
    by (auto simp: among_iff split: option.splits)
  obtain F P where meant: "\<And>M s. same_operators M N \<Longrightarrow> function_of M f = F \<Longrightarrow> predicate_of M f = P \<Longrightarrow> holds M p s"
    using meaning_exists [OF found, of N] by blast
  from Cons.IH [OF later,
      of "N\<lparr>function_of := (function_of N)(f := F), predicate_of := (predicate_of N)(f := P)\<rparr>"]
  show ?case using \<open>f \<notin> set taken\<close> defined_plain [OF found]
    by (elim ex_forward) (auto simp: same_operators_def fun_upd_apply intro!: meant)
qed

subsection \<open>Refutations\<close>

text \<open>The goal is \<open>\<exists>y\<^sub>1 \<dots>. w \<and> \<not> p\<close>.\<close>

fun denies :: "formula \<Rightarrow> formula \<Rightarrow> bool" where
  "denies (ThereExists y goal) p \<longleftrightarrow> denies goal p"
| "denies (And described denied) p \<longleftrightarrow> denied = Not p"
| "denies _ p \<longleftrightarrow> False"

lemma denied_somewhere: "denies goal p \<Longrightarrow> holds M goal s \<Longrightarrow> \<exists>s. \<not> holds M p s"
  by (induction goal p arbitrary: s rule: denies.induct) auto

definition refutes :: "formula list \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> bool" where
  "refutes assumptions goal p \<longleftrightarrow> (goal = Not p \<or> denies goal p) \<and>
    describes_state [] (filter (\<lambda>q. given_value q \<noteq> None) assumptions) \<and>
    describes_symbols [] (filter (\<lambda>q. given_value q = None) assumptions)"

lemma falsified:
  assumes "entails assumptions [goal]" and "refutes assumptions goal p"
    and "\<forall>q \<in> set assumptions. given_value q = None \<longrightarrow> (\<forall>s. holds M q s)"
  shows "\<exists>s. \<not> holds M p s"
proof -
  from assms(2) obtain s where "\<forall>q \<in> set (filter (\<lambda>q. given_value q \<noteq> None) assumptions). holds M q s"
    unfolding refutes_def using state_exists by blast
  with assms(3) have "\<forall>q \<in> set assumptions. holds M q s" by (simp del: not_None_eq) blast
  with assms(1) have "holds M goal s" by (simp add: entails_def)
  with assms(2) show ?thesis by (auto simp: refutes_def dest: denied_somewhere)
qed

text \<open>With no meanings among the assumptions, the formula fails in every interpretation.\<close>

definition refutes_by_values :: "formula list \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> bool" where
  "refutes_by_values assumptions goal p \<longleftrightarrow>
    refutes assumptions goal p \<and> list_all (\<lambda>q. given_value q \<noteq> None) assumptions"

lemma false_somewhere:
  assumes "entails assumptions [goal]" and "refutes_by_values assumptions goal p"
  obtains s where "\<not> holds M p s"
  using falsified [OF assms(1), of p M] assms(2)
  by (auto simp: refutes_by_values_def list_all_iff simp del: not_None_eq)

text \<open>The meanings leave the operators and the built-in functions as they are.\<close>

lemma false_beside:
  assumes "entails assumptions [goal]" and "refutes assumptions goal p"
  obtains M s where "\<not> holds M p s" and "same_operators M N"
    and "\<And>f. \<not> is_plain f \<Longrightarrow> function_of M f = function_of N f"
proof -
  from assms(2) have "describes_symbols [] (filter (\<lambda>q. given_value q = None) assumptions)"
    by (simp add: refutes_def)
  from interpretation_exists [OF this, of N] obtain M
    where kept: "same_operators M N" "\<forall>f. \<not> is_plain f \<longrightarrow> function_of M f = function_of N f"
      and "\<forall>q \<in> set assumptions. given_value q = None \<longrightarrow> (\<forall>s. holds M q s)"
    by auto
  with falsified [OF assms] obtain s where "\<not> holds M p s" by blast
  with kept show thesis by (blast intro: that)
qed

theorem entails_not_valid: "entails assumptions [goal] \<Longrightarrow> refutes assumptions goal p \<Longrightarrow> \<not> valid p"
  unfolding valid_def by (erule (1) false_beside) blast

end

section \<open>The names in a piece of syntax, and the names that a reduction makes up\<close>

theory Names
  imports Quantifiers
begin

subsection \<open>Numbered names. That they are new and different is checked where they are used.\<close>

text \<open>Adds one to a decimal numeral that is written backwards.\<close>

primrec counted_on :: "string \<Rightarrow> string" where
  "counted_on [] = ''1''"
| "counted_on (digit # rest) = (case map_of (zip ''012345678'' ''123456789'') digit of
    Some higher \<Rightarrow> higher # rest
  | None \<Rightarrow> CHR ''0'' # counted_on rest)"

definition count_name :: "nat \<Rightarrow> name" where
  "count_name k = rev ((counted_on ^^ k) ''0'')"

text \<open>\<open>next__0\<close>\<close>

definition own_name :: "string \<Rightarrow> nat \<Rightarrow> name" where
  "own_name stem k = stem @ ''__'' @ count_name k"

definition own_names :: "string \<Rightarrow> nat \<Rightarrow> name list" where
  "own_names stem count = map (own_name stem) [0..<count]"

subsection \<open>Sets of names, in dlcheck's order\<close>

fun bits_precede :: "bool list \<Rightarrow> bool list \<Rightarrow> bool" where
  "bits_precede (a # first) (b # second) \<longleftrightarrow> (if a = b then bits_precede first second else b)"
| "bits_precede _ _ \<longleftrightarrow> False"

primrec bits_of :: "char \<Rightarrow> bool list" where
  "bits_of (Char b0 b1 b2 b3 b4 b5 b6 b7) = [b7, b6, b5, b4, b3, b2, b1, b0]"

fun precedes :: "name \<Rightarrow> name \<Rightarrow> bool" where
  "precedes _ [] \<longleftrightarrow> False"
| "precedes [] (b # y) \<longleftrightarrow> True"
| "precedes (a # x) (b # y) \<longleftrightarrow> (if a = b then precedes x y else bits_precede (bits_of a) (bits_of b))"

primrec insert_name :: "name \<Rightarrow> name list \<Rightarrow> name list" where
  "insert_name x [] = [x]"
| "insert_name x (y # rest) = (if precedes x y then x # y # rest else y # insert_name x rest)"

text \<open>Sorted, and each name once.\<close>

definition in_order :: "name list \<Rightarrow> name list" where
  "in_order names = foldr insert_name (remdups names) []"

lemma set_insert_name [simp]: "set (insert_name x names) = insert x (set names)"
  by (induction names) auto

lemma set_in_order [simp]: "set (in_order names) = set names"
proof -
  have "set (foldr insert_name xs []) = set xs" for xs by (induction xs) simp_all
  then show ?thesis by (simp add: in_order_def)
qed

lemma distinct_in_order [simp]: "distinct (in_order names)"
proof -
  have step: "distinct (insert_name x xs) \<longleftrightarrow> distinct (x # xs)" for x xs by (induction xs) auto
  have "distinct (foldr insert_name xs []) \<and> set (foldr insert_name xs []) = set xs" if "distinct xs" for xs
    using that by (induction xs) (simp_all add: step)
  then show ?thesis by (simp add: in_order_def)
qed

lemma among_in_order [simp]: "among (in_order names) = among names"
  by (simp add: fun_eq_iff among_iff)

subsection \<open>Every occurrence of a variable, free or bound, and of a symbol that is not built in\<close>

definition symbol_names :: "name \<Rightarrow> name list" where
  "symbol_names f = (if is_builtin f then [] else [f])"

primrec term_names :: "term \<Rightarrow> name list" where
  "term_names (Var x) = [x]"
| "term_names (Num n d) = []"
| "term_names (Neg a) = term_names a"
| "term_names (Add a b) = term_names a @ term_names b"
| "term_names (Sub a b) = term_names a @ term_names b"
| "term_names (Mul a b) = term_names a @ term_names b"
| "term_names (Div a b) = term_names a @ term_names b"
| "term_names (Pow a n) = term_names a"
| "term_names (Root a n) = term_names a"
| "term_names (Abs a) = term_names a"
| "term_names (Min a b) = term_names a @ term_names b"
| "term_names (Max a b) = term_names a @ term_names b"
| "term_names (Apply f arguments) = symbol_names f @ concat (map term_names arguments)"

definition equations_names :: "equations \<Rightarrow> name list" where
  "equations_names system = concat (map (\<lambda>(x, e). x # term_names e) system)"

primrec formula_names :: "formula \<Rightarrow> name list" and program_names :: "program \<Rightarrow> name list" where
  "formula_names Truth = []"
| "formula_names Falsity = []"
| "formula_names (Compare r a b) = term_names a @ term_names b"
| "formula_names (Predicate f arguments) = symbol_names f @ concat (map term_names arguments)"
| "formula_names (Not p) = formula_names p"
| "formula_names (And p q) = formula_names p @ formula_names q"
| "formula_names (Or p q) = formula_names p @ formula_names q"
| "formula_names (Imply p q) = formula_names p @ formula_names q"
| "formula_names (Equiv p q) = formula_names p @ formula_names q"
| "formula_names (ForAll x p) = x # formula_names p"
| "formula_names (ThereExists x p) = x # formula_names p"
| "formula_names (Box a p) = program_names a @ formula_names p"
| "formula_names (Diamond a p) = program_names a @ formula_names p"
| "program_names (Assign x e) = x # term_names e"
| "program_names (AssignAny x) = [x]"
| "program_names (Test p) = formula_names p"
| "program_names (Ode system domain) = equations_names system @ formula_names domain"
| "program_names (Sequence a b) = program_names a @ program_names b"
| "program_names (Choice a b) = program_names a @ program_names b"
| "program_names (Loop a) = program_names a"
| "program_names (DualGame a) = program_names a"

text \<open>What the programs anywhere inside may write, in tests too.\<close>

primrec formula_written :: "formula \<Rightarrow> name list" and program_written :: "program \<Rightarrow> name list" where
  "formula_written Truth = []"
| "formula_written Falsity = []"
| "formula_written (Compare r a b) = []"
| "formula_written (Predicate f arguments) = []"
| "formula_written (Not p) = formula_written p"
| "formula_written (And p q) = formula_written p @ formula_written q"
| "formula_written (Or p q) = formula_written p @ formula_written q"
| "formula_written (Imply p q) = formula_written p @ formula_written q"
| "formula_written (Equiv p q) = formula_written p @ formula_written q"
| "formula_written (ForAll x p) = formula_written p"
| "formula_written (ThereExists x p) = formula_written p"
| "formula_written (Box a p) = program_written a @ formula_written p"
| "formula_written (Diamond a p) = program_written a @ formula_written p"
| "program_written (Assign x e) = [x]"
| "program_written (AssignAny x) = [x]"
| "program_written (Test p) = formula_written p"
| "program_written (Ode system domain) = map fst system @ formula_written domain"
| "program_written (Sequence a b) = program_written a @ program_written b"
| "program_written (Choice a b) = program_written a @ program_written b"
| "program_written (Loop a) = program_written a"
| "program_written (DualGame a) = program_written a"

lemma written_inside: "set (written a) \<subseteq> set (program_written a)"
  by (induction a rule: program_induction) auto

subsection \<open>Names that do not occur\<close>

definition outside :: "name list \<Rightarrow> name \<Rightarrow> bool" where
  "outside names x \<longleftrightarrow> \<not> among names x"

lemma outside_iff: "outside names x \<longleftrightarrow> x \<notin> set names"
  by (simp add: outside_def among_iff)

primrec avoids :: "(name \<Rightarrow> bool) \<Rightarrow> name list \<Rightarrow> bool" where
  "avoids own [] \<longleftrightarrow> True"
| "avoids own (x # rest) \<longleftrightarrow> \<not> own x \<and> avoids own rest"

lemma avoids_iff: "avoids own names \<longleftrightarrow> (\<forall>x \<in> set names. \<not> own x)"
  by (induction names) simp_all

lemma avoids_joined [simp]:
  "avoids own (first @ second) \<longleftrightarrow> avoids own first \<and> avoids own second"
  "avoids own (concat parts) \<longleftrightarrow> (\<forall>names \<in> set parts. avoids own names)"
  by (auto simp: avoids_iff)

lemma avoids_outside: "avoids (outside known) names \<longleftrightarrow> set names \<subseteq> set known"
  by (auto simp: avoids_iff outside_iff)

lemma term_avoids: "avoids own (term_names e) \<Longrightarrow> \<not> term_any_free own e"
  by (induction e) (auto simp: list_ex_iff)

lemma equations_avoid: "avoids own (equations_names system) \<Longrightarrow> \<not> equations_any_free own system"
  by (auto simp: equations_names_def equations_any_free_def list_ex_iff dest!: bspec term_avoids)

lemma formula_avoids: "avoids own (formula_names p) \<Longrightarrow> \<not> any_free own p"
  and program_avoids: "avoids own (program_names a) \<Longrightarrow> \<not> program_any_free own a"
proof -
  have bound: "\<not> own x \<Longrightarrow> (\<lambda>y. own y \<and> y \<noteq> x) = own" for x by auto
  show "avoids own (formula_names p) \<Longrightarrow> \<not> any_free own p"
    and "avoids own (program_names a) \<Longrightarrow> \<not> program_any_free own a"
    by (induction p and a) (simp_all add: term_avoids equations_avoid bound list_ex_iff)
qed

end

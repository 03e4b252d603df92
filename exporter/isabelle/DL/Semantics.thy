section \<open>The syntax and meaning of differential dynamic logic\<close>

text \<open>
  This theory and \<open>Notations\<close> are all that must be read to know what an exported theorem says.
  Isabelle checks the rest.
\<close>

theory Semantics
  imports Complex_Main
begin

subsection \<open>Syntax\<close>

type_synonym name = string

datatype (plugins only: code size) "term" =
    Var name
  | Num integer integer \<comment> \<open>numerator and denominator\<close>
  | Neg "term"
  | Add "term" "term"
  | Sub "term" "term"
  | Mul "term" "term"
  | Div "term" "term"
  | Pow "term" nat
  | Root "term" nat
  | Abs "term"
  | Min "term" "term"
  | Max "term" "term"
  | Apply name "term list"

datatype (plugins only: code) relation =
  Equal | Unequal | Less | LessEqual | Greater | GreaterEqual

type_synonym equations = "(name \<times> term) list"

datatype (plugins only: code size) formula =
    Truth
  | Falsity
  | Compare relation "term" "term"
  | Predicate name "term list"
  | Not formula
  | And formula formula
  | Or formula formula
  | Imply formula formula
  | Equiv formula formula
  | ForAll name formula
  | ThereExists name formula
  | Box program formula
  | Diamond program formula
  and program =
    Assign name "term"
  | AssignAny name
  | Test formula
  | Ode equations formula
  | Sequence program program
  | Choice program program
  | Loop program
  | DualGame program

text \<open>
  \<open>x'\<close> is a name like any other. A name that starts with a backslash, as \<open>\sin\<close> does, has a fixed
  meaning.
\<close>

abbreviation primed :: "name \<Rightarrow> name" where
  "primed x \<equiv> x @ [CHR 0x27]"

abbreviation builtin :: "string \<Rightarrow> name" where
  "builtin f \<equiv> CHR 0x5C # f"

subsection \<open>Meaning\<close>

type_synonym state = "name \<Rightarrow> real"

definition real_of_integer :: "integer \<Rightarrow> real" where
  "real_of_integer n = of_int (int_of_integer n)"

text \<open>
  What a formula leaves open: its undefined symbols, the inverse of zero, the roots of negative
  numbers, and the built-in functions outside their domains.
\<close>

record "interpretation" =
  function_of :: "name \<Rightarrow> real list \<Rightarrow> real"
  predicate_of :: "name \<Rightarrow> real list \<Rightarrow> bool"
  inverse_of_zero :: real
  root_of_negative :: "nat \<Rightarrow> real \<Rightarrow> real"

definition inverse_in :: "interpretation \<Rightarrow> real \<Rightarrow> real" where
  "inverse_in M b = (if b = 0 then inverse_of_zero M else inverse b)"

definition root_in :: "interpretation \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> real" where
  "root_in M n a = (if a < 0 then root_of_negative M n a else root n a)"

fun function_in :: "interpretation \<Rightarrow> name \<Rightarrow> real list \<Rightarrow> real" where
  "function_in M f [] = (if f = builtin ''pi'' then pi else function_of M f [])"
| "function_in M f [a] = (
    if f = builtin ''exp'' then exp a
    else if f = builtin ''ln'' \<and> 0 < a then ln a
    else if f = builtin ''sin'' then sin a
    else if f = builtin ''cos'' then cos a
    else if f = builtin ''tanh'' then tanh a
    else if f = builtin ''arctan'' then arctan a
    else if f = builtin ''arcsin'' \<and> \<bar>a\<bar> < 1 then arcsin a
    else function_of M f [a])"
| "function_in M f [a, b] =
    (if f = builtin ''pow'' \<and> 0 < a then a powr b else function_of M f [a, b])"
| "function_in M f (a # b # c # rest) = function_of M f (a # b # c # rest)"

text \<open>\<open>\differentiable_f(a)\<close> says that \<open>f\<close> has the derivative \<open>f'(a)\<close> at \<open>a\<close>.\<close>

definition predicate_in :: "interpretation \<Rightarrow> name \<Rightarrow> real list \<Rightarrow> bool" where
  "predicate_in M p arguments \<longleftrightarrow> (
    if take 16 p = builtin ''differentiable_'' \<and> length arguments = 1
    then ((\<lambda>u. function_in M (drop 16 p) [u]) has_real_derivative
      function_in M (primed (drop 16 p)) arguments) (at (hd arguments))
    else predicate_of M p arguments)"

primrec "value" :: "interpretation \<Rightarrow> term \<Rightarrow> state \<Rightarrow> real" where
  "value M (Var x) s = s x"
| "value M (Num n d) s = real_of_integer n / real_of_integer d"
| "value M (Neg a) s = - value M a s"
| "value M (Add a b) s = value M a s + value M b s"
| "value M (Sub a b) s = value M a s - value M b s"
| "value M (Mul a b) s = value M a s * value M b s"
| "value M (Div a b) s = value M a s * inverse_in M (value M b s)"
| "value M (Pow a n) s = value M a s ^ n"
| "value M (Root a n) s = root_in M n (value M a s)"
| "value M (Abs a) s = \<bar>value M a s\<bar>"
| "value M (Min a b) s = min (value M a s) (value M b s)"
| "value M (Max a b) s = max (value M a s) (value M b s)"
| "value M (Apply f arguments) s = function_in M f (map (\<lambda>a. value M a s) arguments)"

primrec related :: "relation \<Rightarrow> real \<Rightarrow> real \<Rightarrow> bool" where
  "related Equal a b \<longleftrightarrow> a = b"
| "related Unequal a b \<longleftrightarrow> a \<noteq> b"
| "related Less a b \<longleftrightarrow> a < b"
| "related LessEqual a b \<longleftrightarrow> a \<le> b"
| "related Greater a b \<longleftrightarrow> a > b"
| "related GreaterEqual a b \<longleftrightarrow> a \<ge> b"

text \<open>
  At time \<open>t\<close>, each variable that has an equation has that derivative. The others never change.

  Derivatives are two-sided. That excludes no solution on a closed interval, since it can be
  continued along its tangents at both ends.
\<close>

definition solves :: "interpretation \<Rightarrow> equations \<Rightarrow> (real \<Rightarrow> state) \<Rightarrow> real \<Rightarrow> bool" where
  "solves M system flow t \<longleftrightarrow> (\<forall>x.
    case map_of system x of
      Some e \<Rightarrow> ((\<lambda>u. flow u x) has_real_derivative value M e (flow t)) (at t)
    | None \<Rightarrow> \<forall>u. flow u x = flow 0 x)"

text \<open>
  \<open>wins M a goal s\<close> says that, from \<open>s\<close>, the player who makes the choices in \<open>a\<close> can make it end in
  a state that meets \<open>goal\<close>. Under a dual the other player chooses. A box says that this other
  player can reach its formula, which is to say that the first cannot reach the opposite.
\<close>

primrec holds :: "interpretation \<Rightarrow> formula \<Rightarrow> state \<Rightarrow> bool"
  and wins :: "interpretation \<Rightarrow> program \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> state \<Rightarrow> bool"
where
  "holds M Truth s \<longleftrightarrow> True"
| "holds M Falsity s \<longleftrightarrow> False"
| "holds M (Compare r a b) s \<longleftrightarrow> related r (value M a s) (value M b s)"
| "holds M (Predicate p arguments) s \<longleftrightarrow> predicate_in M p (map (\<lambda>a. value M a s) arguments)"
| "holds M (Not p) s \<longleftrightarrow> \<not> holds M p s"
| "holds M (And p q) s \<longleftrightarrow> holds M p s \<and> holds M q s"
| "holds M (Or p q) s \<longleftrightarrow> holds M p s \<or> holds M q s"
| "holds M (Imply p q) s \<longleftrightarrow> (holds M p s \<longrightarrow> holds M q s)"
| "holds M (Equiv p q) s \<longleftrightarrow> (holds M p s \<longleftrightarrow> holds M q s)"
| "holds M (ForAll x p) s \<longleftrightarrow> (\<forall>v. holds M p (s(x := v)))"
| "holds M (ThereExists x p) s \<longleftrightarrow> (\<exists>v. holds M p (s(x := v)))"
| "holds M (Box a p) s \<longleftrightarrow> \<not> wins M a (\<lambda>s'. \<not> holds M p s') s"
| "holds M (Diamond a p) s \<longleftrightarrow> wins M a (\<lambda>s'. holds M p s') s"
| "wins M (Assign x e) goal s \<longleftrightarrow> goal (s(x := value M e s))"
| "wins M (AssignAny x) goal s \<longleftrightarrow> (\<exists>v. goal (s(x := v)))"
| "wins M (Test p) goal s \<longleftrightarrow> holds M p s \<and> goal s"
| wins_flow: "wins M (Ode system domain) goal s \<longleftrightarrow> (\<exists>flow duration.
    0 \<le> duration \<and> flow 0 = s \<and> goal (flow duration) \<and>
    (\<forall>t \<in> {0..duration}. solves M system flow t \<and> holds M domain (flow t)))"
| "wins M (Sequence a b) goal s \<longleftrightarrow> wins M a (\<lambda>s'. wins M b goal s') s"
| "wins M (Choice a b) goal s \<longleftrightarrow> wins M a goal s \<or> wins M b goal s"
| wins_least: "wins M (Loop a) goal s \<longleftrightarrow> lfp (\<lambda>region s'. goal s' \<or> wins M a region s') s"
| "wins M (DualGame a) goal s \<longleftrightarrow> \<not> wins M a (\<lambda>s'. \<not> goal s') s"

text \<open>
  \<open>run M a s s'\<close> says that a program with no dual can go from \<open>s\<close> to \<open>s'\<close>. For such a program a box
  speaks of all runs and a diamond of some, by \<open>holds_box\<close> and \<open>holds_diamond\<close> in \<open>Winning\<close>.
\<close>

primrec run :: "interpretation \<Rightarrow> program \<Rightarrow> state \<Rightarrow> state \<Rightarrow> bool" where
  "run M (Assign x e) s s' \<longleftrightarrow> s' = s(x := value M e s)"
| "run M (AssignAny x) s s' \<longleftrightarrow> (\<exists>v. s' = s(x := v))"
| "run M (Test p) s s' \<longleftrightarrow> s' = s \<and> holds M p s"
| "run M (Ode system domain) s s' \<longleftrightarrow> (\<exists>flow duration.
    0 \<le> duration \<and> flow 0 = s \<and> flow duration = s' \<and>
    (\<forall>t \<in> {0..duration}. solves M system flow t \<and> holds M domain (flow t)))"
| "run M (Sequence a b) s s' \<longleftrightarrow> (\<exists>middle. run M a s middle \<and> run M b middle s')"
| "run M (Choice a b) s s' \<longleftrightarrow> run M a s s' \<or> run M b s s'"
| "run M (Loop a) s s' \<longleftrightarrow> (run M a)\<^sup>*\<^sup>* s s'"
| "run M (DualGame a) s s' \<longleftrightarrow> False"

definition valid :: "formula \<Rightarrow> bool" where
  "valid p \<longleftrightarrow> (\<forall>M s. holds M p s)"

text \<open>Wherever all the assumptions hold, one of the goals does. Named lemmas have this form.\<close>

definition entails :: "formula list \<Rightarrow> formula list \<Rightarrow> bool" where
  "entails assumptions goals \<longleftrightarrow>
    (\<forall>M s. (\<forall>p \<in> set assumptions. holds M p s) \<longrightarrow> (\<exists>q \<in> set goals. holds M q s))"

end

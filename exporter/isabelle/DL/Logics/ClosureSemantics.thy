section \<open>The topological closure, in which only some variables move\<close>

text \<open>This theory is part of what a PdTL theorem says.\<close>

theory ClosureSemantics
  imports "../Semantics"
begin

definition in_closure :: "(name \<Rightarrow> bool) \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> state \<Rightarrow> bool" where
  "in_closure moving P s \<longleftrightarrow> (\<forall>margin > 0. \<exists>near.
    P near \<and> (\<forall>x. \<not> moving x \<longrightarrow> s x = near x) \<and> (\<forall>x. \<bar>near x - s x\<bar> < margin))"

end

section \<open>The semantics does not make everything valid\<close>

text \<open>
  A clock that starts at 0 does not stay below 1. The proof uses no rule and no certificate, only
  the definitions.
\<close>

theory NotValid
  imports DL.Notations
begin

theorem clock_is_unbounded: "\<not> valid \<lbrace>x = 0 \<longrightarrow> [{x\<acute> = 1 & \<top>}] x \<le> 1\<rbrace>"
proof -
  define flow :: "real \<Rightarrow> state" where "flow t name = (if name = ''x'' then t else 0)" for t name
  fix M
  have "solves M [(''x'', Num 1 1)] flow t" for t
    by (simp add: solves_def flow_def real_of_integer_def)
  then have "wins M (Ode [(''x'', Num 1 1)] Truth) (\<lambda>s. \<not> s ''x'' \<le> 1) (flow 0)"
    unfolding wins.simps by (intro exI [of _ flow] exI [of _ 2]) (simp add: flow_def)
  then have "\<not> holds M \<lbrace>x = 0 \<longrightarrow> [{x\<acute> = 1 & \<top>}] x \<le> 1\<rbrace> (flow 0)"
    by (simp add: flow_def real_of_integer_def del: wins_flow)
  then show ?thesis unfolding valid_def by blast
qed

thm_oracles clock_is_unbounded

end

section \<open>A damped oscillator never gains energy\<close>

text \<open>Uses an exported theorem to get a plain fact about real functions, with nothing of dL left in it.\<close>

theory Energy
  imports DL_Proofs.Oscillator_Proof
begin

theorem energy_never_grows:
  fixes x v :: "real \<Rightarrow> real"
  assumes "0 \<le> w" and "0 \<le> d" and "0 \<le> T"
    and position: "\<And>t. t \<in> {0..T} \<Longrightarrow> (x has_real_derivative v t) (at t)"
    and velocity: "\<And>t. t \<in> {0..T} \<Longrightarrow> (v has_real_derivative - (w\<^sup>2 * x t) - 2 * d * w * v t) (at t)"
  shows "w\<^sup>2 * (x T)\<^sup>2 + (v T)\<^sup>2 \<le> w\<^sup>2 * (x 0)\<^sup>2 + (v 0)\<^sup>2"
proof -
  \<comment> \<open>The state at each time gives the model's variables their values.\<close>
  define flow :: "real \<Rightarrow> state" where "flow t name = (
    if name = ''x'' then x t else if name = ''v'' then v t else
    if name = ''w'' then w else if name = ''d'' then d else w\<^sup>2 * (x 0)\<^sup>2 + (v 0)\<^sup>2)" for t name
  fix M
  have "holds M statement (flow 0)" using statement_valid by (simp add: valid_def)
  then have "holds M \<lbrace>[{x\<acute> = v, v\<acute> = - (w ^ 2 * x) - 2 * d * w * v & \<top>}] w ^ 2 * x ^ 2 + v ^ 2 \<le> c\<rbrace> (flow 0)"
    using assms(1,2) by (simp add: statement_def flow_def del: run.simps)
  then have "holds M \<lbrace>w ^ 2 * x ^ 2 + v ^ 2 \<le> c\<rbrace> (flow T)"
    by (rule box_along [where duration = T])
      (auto simp: follows_def solves_def flow_def fun_upd_apply position velocity \<open>0 \<le> T\<close>)
  then show ?thesis by (simp add: flow_def)
qed

thm_oracles energy_never_grows

end

function out = op_lqg(given)
% Eqs. (2) to (6) from Octave's dare and dlqe. Its dlqe returns the filter gain L, not F = A L.
  pkg load control
  s = given.system;
  [m, n] = size(s.C);
  W = s.C' * s.Q * s.C;
  W = (W + W') / 2;
  [out.P, ~, out.K] = dare(s.A, s.B, W, s.R);
  [out.L, out.Sigma] = dlqe(s.A, eye(n), s.C, s.sigma_w^2 * eye(n), s.sigma_z^2 * eye(m));
  out.F = s.A * out.L;
  Sigma_e = s.C * out.Sigma * s.C' + s.sigma_z^2 * eye(m);
  out.J = trace((out.P - W) * out.L * Sigma_e * out.L') + trace(s.Q * Sigma_e);
end

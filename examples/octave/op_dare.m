function out = op_dare(given)
% Octave's own Riccati solver:  lqgopt oracle check --octave examples/octave
  pkg load control
  out.X = dare(given.A, given.B, given.Q, given.R);
end

function value = optcheck_replacement (name, value)
  % What takes the place of a function of the submission. With a value, this sets it.
  persistent known = struct ();
  % A solver may say `clear all`.
  mlock ();
  if (nargin == 2)
    known.(name) = value;
  end
  value = known.(name);
end

function handle = optcheck_handle (name, repeatable)
  % A handle to the grader's function of this name.
  request = ["\n" '{"optcheck":"evaluate","function":"' name '","at":"'];
  handle = @(varargin) optcheck_evaluate (request, repeatable, varargin{:});
end

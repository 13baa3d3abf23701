function varargout = optcheck_watched (stand_in, varargin)
  % Call the function that a stand-in hides, and report it if the student's own code asked.
  [folder, name] = fileparts (stand_in);
  root = [optcheck_settings().root filesep];
  % The first two are this function and the stand-in. Octave 6 would not omit them if asked.
  callers = {dbstack("-completenames").file}(3:end);
  callers(cellfun ("isempty", callers)) = [];
  reported = ! isempty (callers) && strncmp (callers{1}, root, numel (root));
  if (reported)
    optcheck_send ("forbidden", "name", name);
  end
  rmpath (folder);
  unwind_protect
    [varargout{1:nargout}] = feval (name, varargin{:});
  unwind_protect_cleanup
    if (! reported)
      addpath (folder);
    end
  end_unwind_protect
end

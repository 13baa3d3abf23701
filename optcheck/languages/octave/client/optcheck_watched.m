function varargout = optcheck_watched (stand_in, varargin)
  % Call the function that a stand-in hides, and report it if the student's own code asked.
  [folder, name] = fileparts (stand_in);
  root = [optcheck_settings().root filesep];
  callers = {dbstack(2, "-completenames").file};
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

function advice = optcheck_undefined (name, stack)
  % Octave calls this for every name that it cannot find, even if the solver catches the error.
  if (nargin < 2)
    stack = dbstack ("-completenames");
  end
  % Octave lists the MATLAB functions that it lacks in this file. To call it would start makeinfo.
  list = file_in_loadpath ("__unimplemented__.m");
  listed = ! isempty (list) && ! isempty (strfind (fileread (list), ['"' name '"']));
  optcheck_send ("undefined", "name", name, "listed", listed, "stack", optcheck_frames (stack));
  advice = "";
end

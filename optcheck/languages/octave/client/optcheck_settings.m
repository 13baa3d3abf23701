function settings = optcheck_settings ()
  settings = jsondecode (fileread (fullfile (fileparts (mfilename ("fullpath")), "settings.json")), ...
                         "makeValidName", false);
end

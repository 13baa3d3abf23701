function optcheck_note (feature)
  % Tell the grader that the solver has reached something that only MATLAB can run.
  optcheck_send ("note", "feature", feature, "stack", optcheck_frames (dbstack ("-completenames")));
end

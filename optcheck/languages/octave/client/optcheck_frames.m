function frames = optcheck_frames (stack)
  frames = {};
  for frame = stack(1:min (end, 200))(:)'
    name = regexprep (frame.name, '^.*>(?=\w)', "");
    frames{end + 1} = struct ("file", frame.file, "line", frame.line, "function", name);
  end
end

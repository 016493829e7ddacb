// The light page's editor, on CodeMirror. It takes the place of the page's text box.

import { defaultKeymap, history, historyKeymap, indentLess, indentMore, indentSelection } from "@codemirror/commands";
import { pythonLanguage } from "@codemirror/lang-python";
import { bracketMatching, indentOnInput, indentUnit, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

/** @param {import("../page/rich.js").Setup} setup @returns {import("../page/rich.js").Editor} */
export function makeEditor({ box, onEdit, scheme }) {
  const python = [
    pythonLanguage,
    indentUnit.of("    "),
    keymap.of([{ key: "Tab", run: indentMore, shift: indentLess }]),
  ];
  const lisp = [
    StreamLanguage.define(scheme),
    keymap.of([{ key: "Tab", run: (view) => indentSelection(view) || true }]),
  ];
  const common = [
    history(),
    lineNumbers(),
    bracketMatching(),
    indentOnInput(),
    syntaxHighlighting(classHighlighter),
    keymap.of([...defaultKeymap, ...historyKeymap]),
    placeholder("Type or paste a program, and press Run."),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "Program. Press Escape and then Tab to leave it.", tabindex: "0" }),
    EditorView.updateListener.of(({ docChanged, state }) => docChanged && onEdit(state.doc.toString())),
  ];
  const view = new EditorView();
  box.replaceWith(view.dom);
  return {
    load: (doc, isPython) => view.setState(EditorState.create({ doc, extensions: [common, isPython ? python : lisp] })),
    insert: (text) => view.dispatch(view.state.replaceSelection(text), { scrollIntoView: true, userEvent: "input" }),
    focus: () => view.focus(),
  };
}

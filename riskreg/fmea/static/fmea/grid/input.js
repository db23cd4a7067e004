// The keys, as in Excel; the mouse; the clipboard; and the toolbar.

import { Commands } from "./commands.js";
import { columns, editable, part, root } from "./page.js";

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const PAGE = 10;

export function listen(grid) {
  const commands = new Commands(grid);
  const actions = {
    "add-item": () => commands.add(0),
    "add-function": () => commands.add(1),
    "add-mode": () => commands.add(2),
    "add-cause": () => commands.add(3),
    duplicate: () => commands.duplicate(),
    delete: () => commands.remove(),
    clear: () => commands.clear(),
    "fill-down": () => commands.fillDown(),
    undo: () => grid.saver.submit({ stack: "undo" }),
    redo: () => grid.saver.submit({ stack: "redo" }),
    "cause-form": () => commands.details(),
    "mode-form": () => commands.details("mode"),
  };
  root.addEventListener("click", ({ target }) => {
    const action = actions[target.dataset.command];
    if (action) grid.editor.focus(), action();
  });
  listenToKeys(grid, commands, actions);
  listenToMouse(grid);
  listenToClipboard(grid, commands);
  return commands;
}

const SHORTCUTS = {
  "Ctrl+Enter": "add-cause",
  "Ctrl+Shift+Enter": "add-mode",
  "Ctrl+Shift+d": "duplicate",
  "Ctrl+Delete": "delete",
  Delete: "clear",
  "Ctrl+d": "fill-down",
  "Ctrl+z": "undo",
  "Ctrl+y": "redo",
  "Ctrl+Shift+z": "redo",
};

function listenToKeys(grid, commands, actions) {
  const { box } = grid.editor;
  let leaving = false; // after Escape, Tab leaves the grid
  box.addEventListener("keydown", (event) => {
    if (event.isComposing || event.key === "Shift") return;
    const letsGo = leaving && event.key === "Tab";
    leaving = event.key === "Escape" && !grid.editor.open;
    if (letsGo) return;
    const control = (event.ctrlKey || event.metaKey) && !event.altKey; // both make AltGr
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const action = editable && actions[SHORTCUTS[`${control ? "Ctrl+" : ""}${event.shiftKey ? "Shift+" : ""}${key}`]];
    if (grid.editor.open) {
      if (!whileEditing(grid, event, control)) return;
    } else if (action) action();
    else if (!whileMoving(grid, event, control, key)) return;
    event.preventDefault();
  });
  box.addEventListener("input", () => (grid.editor.open ? grid.editor.typed() : grid.edit(false), grid.refresh()));
  box.addEventListener("focus", () => grid.refresh());
  box.addEventListener("blur", ({ relatedTarget }) => {
    if (document.hasFocus() && relatedTarget !== grid.editor.shared) grid.commit();
  });
  part("go").addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.target.valueAsNumber > 0)) return;
    event.preventDefault();
    grid.select(Math.floor(event.target.valueAsNumber) - 1, grid.active.column);
    grid.editor.focus();
  });
}

/** Returns whether the key was used. */
function whileEditing(grid, event, control) {
  const { editor } = grid;
  const arrow = ARROWS[event.key];
  if (event.key === "Escape") editor.end();
  else if (event.key === "F2") editor.open.caret = !editor.open.caret;
  else if (event.key === "Enter" && event.altKey) editor.box.setRangeText("\n", editor.box.selectionStart, editor.box.selectionEnd, "end");
  else if (event.key === "Enter" && control) grid.commit(true);
  else if (event.key === "Enter" || event.key === "Tab") grid.commit(), grid.advance(event.key, event.shiftKey);
  else if (event.altKey && !event.ctrlKey && event.code === "KeyA" && !part("scope").hidden) editor.shared.click();
  else if (arrow?.[0] && (event.altKey || editor.listing)) editor.step(arrow[0]);
  else if (arrow && !editor.open.caret) grid.commit(), grid.move(...arrow);
  else return false;
  grid.refresh();
  return true;
}

function whileMoving(grid, event, control, key) {
  const { row, column } = event.shiftKey ? grid.corner : grid.active;
  const [lastRow, lastColumn] = [Math.max(0, grid.sheet.keys.length - 1), columns.length - 1];
  const far = control ? grid.table.length + columns.length : 1;
  const [down, across] = ARROWS[key] ?? [];
  const target = {
    Home: [control ? 0 : row, 0],
    End: [control ? lastRow : row, lastColumn],
    PageUp: [row - PAGE, column],
    PageDown: [row + PAGE, column],
    ...(key in ARROWS && { [key]: [control && down > 0 ? lastRow : row + down * far, column + across * far] }),
  }[key];
  if (key === "F2" || (key === "ArrowDown" && event.altKey)) grid.edit(true);
  else if (target && event.altKey) return false;
  else if (target && event.shiftKey) grid.extend(...target);
  else if (target) grid.select(...target);
  else if (key === "Enter" || key === "Tab") grid.advance(key, event.shiftKey);
  else if (key === "Escape") grid.select(row, column);
  else if (key === "a" && control) grid.select(0, 0, lastRow, lastColumn, false);
  else if (key === " " && event.shiftKey) grid.select(grid.active.row, 0, row, lastColumn, false);
  else if (key === " " && control) grid.select(0, column, lastRow, column, false);
  else return false;
  return true;
}

function listenToMouse(grid) {
  const body = part("body");
  const placeOf = ({ target }) => {
    const cell = target.closest("td, th");
    return cell && [Number(cell.parentElement.dataset.index), cell.cellIndex - 1];
  };
  let dragging = null;
  body.addEventListener("mousedown", (event) => {
    const [row, column] = placeOf(event) ?? [];
    if (row === undefined || event.button) return;
    event.preventDefault();
    grid.commit();
    grid.editor.focus();
    dragging = column < 0 ? "rows" : "cells";
    if (column < 0) grid.select(event.shiftKey ? grid.active.row : row, 0, row, columns.length - 1, false);
    else if (event.shiftKey) grid.extend(row, column);
    else grid.select(row, column);
    // Not `dblclick`: a save between the two clicks redraws the cell, and none would come.
    if (event.detail === 2 && column >= 0) grid.edit(true), (dragging = null);
  });
  body.addEventListener("mousemove", (event) => {
    const [row, column] = placeOf(event) ?? [];
    if (!dragging || !event.buttons || row === undefined) return;
    if (dragging === "rows") grid.select(grid.active.row, 0, row, columns.length - 1, false);
    else if (row !== grid.corner.row || column !== grid.corner.column) grid.extend(row, column);
  });
  addEventListener("mouseup", () => (dragging = null));
}

function listenToClipboard(grid, commands) {
  const handlers = {
    copy: (data) => commands.copy(data),
    cut: (data) => commands.copy(data) && editable && commands.clear(),
    paste: (data) => editable && data.getData("text/plain") && commands.paste(data.getData("text/plain")),
  };
  for (const [name, handle] of Object.entries(handlers)) {
    grid.editor.box.addEventListener(name, (event) => {
      if (grid.editor.open) return;
      event.preventDefault();
      handle(event.clipboardData);
    });
  }
}

import { ConfigurationTarget, window, workspace } from "vscode";

export const algorithms = [
  { key: "auto", label: "Automatic", detail: "What the file asks for, or else its dialect's default" },
  { key: "lr0", label: "LR(0)", detail: "No lookahead" },
  { key: "slr", label: "SLR(1)", detail: "Lookaheads from FOLLOW sets" },
  { key: "lalr", label: "LALR(1)", detail: "As Yacc and Bison" },
  { key: "ielr", label: "IELR(1)", detail: "Full power with few states" },
  { key: "lr1", label: "LR(1)", detail: "Canonical: no states merged" },
];

export async function pickAlgorithm(): Promise<void> {
  const settings = workspace.getConfiguration("lrlens");
  const current = settings.get<string>("algorithm");
  const choice = await window.showQuickPick(
    algorithms.map((item) => ({ ...item, description: item.key === current ? "current" : "" })),
    { placeHolder: "Algorithm for all grammars" },
  );
  if (!choice) return;
  // A workspace's value would hide one written to the user's settings.
  const isInWorkspace = settings.inspect("algorithm")?.workspaceValue !== undefined;
  const target = isInWorkspace ? ConfigurationTarget.Workspace : ConfigurationTarget.Global;
  await settings.update("algorithm", choice.key, target);
}

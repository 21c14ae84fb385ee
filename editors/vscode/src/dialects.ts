import { Disposable, languages, type TextDocument, Uri, workspace } from "vscode";
import { openDocument } from "./grammars";
import type { Server } from "./server";
import type { Status } from "./status";

/** The dialects that share `.y` with Yacc. Each is also the id of a language. */
const SHARING = ["lemon", "happy"];
const LITERATE_HAPPY = /^>[ \t]*%(%|token|name )/m;

/** Gives a `.y` or `.ly` file the language that its content is in. */
export class Dialects {
  /** By URI: the language that a document came with, and the one that it was given. */
  private readonly switched = new Map<string, { original: string; given: string }>();
  private readonly subscriptions: Disposable;

  constructor(server: Server) {
    this.subscriptions = Disposable.from(
      server.onDidAnalyse((status) => this.follow(status)),
      workspace.onDidOpenTextDocument((document) => this.claimIfLiterate(document)),
      workspace.onDidSaveTextDocument((document) => this.claimIfLiterate(document)),
      // A change of language is announced as a close too.
      workspace.onDidCloseTextDocument(({ uri, isClosed }) => isClosed && this.switched.delete(uri.toString())),
    );
    workspace.textDocuments.forEach((document) => this.claimIfLiterate(document));
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private follow({ uri, dialect }: Status): void {
    const document = openDocument(Uri.parse(uri));
    if (!document?.uri.path.endsWith(".y") || dialect === "unknown") return;
    const original = this.switched.get(document.uri.toString())?.original ?? document.languageId;
    this.give(document, SHARING.includes(dialect) ? dialect : original);
  }

  /** The extension does not declare `.ly`, since that would take LilyPond's files too. */
  private claimIfLiterate(document: TextDocument): void {
    if (document.uri.path.endsWith(".ly") && LITERATE_HAPPY.test(document.getText())) this.give(document, "happy");
  }

  private give(document: TextDocument, language: string): void {
    const { uri, languageId } = document;
    const earlier = this.switched.get(uri.toString());
    const isUsersChoice = earlier !== undefined && earlier.given !== languageId;
    if (language === languageId || isUsersChoice) return;
    this.switched.set(uri.toString(), { original: earlier?.original ?? languageId, given: language });
    void languages.setTextDocumentLanguage(document, language);
  }
}

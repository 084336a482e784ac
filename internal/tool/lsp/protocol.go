package lsp

import "encoding/json"

// The parts of the protocol's types that the server uses, under the protocol's names.

type documentURI string

// position counts from 0, and Character in UTF-16 units.
type position struct {
	Line      uint32 `json:"line"`
	Character uint32 `json:"character"`
}

type textRange struct {
	Start position `json:"start"`
	End   position `json:"end"`
}

type location struct {
	URI   documentURI `json:"uri"`
	Range textRange   `json:"range"`
}

type textEdit struct {
	Range   textRange `json:"range"`
	NewText string    `json:"newText"`
}

type workspaceEdit struct {
	Changes map[documentURI][]textEdit `json:"changes"`
}

type markupContent struct {
	Kind  string `json:"kind"`
	Value string `json:"value"`
}

type workspaceFolder struct {
	URI documentURI `json:"uri"`
}

type initializeParams struct {
	RootURI          documentURI       `json:"rootUri"`
	WorkspaceFolders []workspaceFolder `json:"workspaceFolders"`
	Capabilities     struct {
		Workspace struct {
			DidChangeWatchedFiles struct {
				DynamicRegistration bool `json:"dynamicRegistration"`
			} `json:"didChangeWatchedFiles"`
		} `json:"workspace"`
	} `json:"capabilities"`
}

type foldersParams struct {
	Event struct {
		Added   []workspaceFolder `json:"added"`
		Removed []workspaceFolder `json:"removed"`
	} `json:"event"`
}

// documentParams names a document. Version and Text are sent only with some methods.
type documentParams struct {
	TextDocument struct {
		URI     documentURI `json:"uri"`
		Version *int32      `json:"version"`
		Text    string      `json:"text"`
	} `json:"textDocument"`
}

type changeParams struct {
	documentParams
	ContentChanges []struct {
		Range *textRange `json:"range"`
		Text  string     `json:"text"`
	} `json:"contentChanges"`
}

type positionParams struct {
	documentParams
	Position *position `json:"position"`
}

type referenceParams struct {
	positionParams
	Context struct {
		IncludeDeclaration bool `json:"includeDeclaration"`
	} `json:"context"`
}

type renameParams struct {
	positionParams
	NewName string `json:"newName"`
}

type codeActionParams struct {
	documentParams
	Range textRange `json:"range"`
}

type noParams = json.RawMessage

type severity uint8

const (
	severityError   severity = 1
	severityWarning severity = 2
)

type diagnostic struct {
	Range    textRange `json:"range"`
	Severity severity  `json:"severity"`
	Source   string    `json:"source"`
	Message  string    `json:"message"`
}

type publishDiagnosticsParams struct {
	URI         documentURI  `json:"uri"`
	Version     *int32       `json:"version,omitempty"`
	Diagnostics []diagnostic `json:"diagnostics"`
}

type messageParams struct {
	Type    severity `json:"type"`
	Message string   `json:"message"`
}

type hover struct {
	Contents markupContent `json:"contents"`
	Range    textRange     `json:"range"`
}

type codeAction struct {
	Title       string        `json:"title"`
	Kind        string        `json:"kind"`
	Diagnostics []diagnostic  `json:"diagnostics"`
	IsPreferred bool          `json:"isPreferred"`
	Edit        workspaceEdit `json:"edit"`
}

type completionKind uint8

const (
	completeMethod   completionKind = 2
	completeFunction completionKind = 3
	completeField    completionKind = 5
	completeVariable completionKind = 6
	completeProperty completionKind = 10
	completeEnum     completionKind = 13
	completeKeyword  completionKind = 14
	completeFile     completionKind = 17
	completeFolder   completionKind = 19
	completeMember   completionKind = 20
	completeConstant completionKind = 21
	completeStruct   completionKind = 22
	completeEvent    completionKind = 23
)

type completionItem struct {
	Label         string         `json:"label"`
	Kind          completionKind `json:"kind"`
	Detail        string         `json:"detail,omitempty"`
	Documentation *markupContent `json:"documentation,omitempty"`
	SortText      string         `json:"sortText,omitempty"`
}

type signatureHelp struct {
	Signatures      []signatureInformation `json:"signatures"`
	ActiveSignature int                    `json:"activeSignature"`
	ActiveParameter int                    `json:"activeParameter"`
}

type signatureInformation struct {
	Label         string                 `json:"label"`
	Documentation *markupContent         `json:"documentation,omitempty"`
	Parameters    []parameterInformation `json:"parameters"`
}

type parameterInformation struct {
	Label string `json:"label"`
}

type symbolKind uint8

const (
	symbolMethod   symbolKind = 6
	symbolProperty symbolKind = 7
	symbolField    symbolKind = 8
	symbolEnum     symbolKind = 10
	symbolFunction symbolKind = 12
	symbolVariable symbolKind = 13
	symbolConstant symbolKind = 14
	symbolMember   symbolKind = 22
	symbolStruct   symbolKind = 23
	symbolEvent    symbolKind = 24
	symbolOperator symbolKind = 25
)

type documentSymbol struct {
	Name           string           `json:"name"`
	Detail         string           `json:"detail,omitempty"`
	Kind           symbolKind       `json:"kind"`
	Range          textRange        `json:"range"`
	SelectionRange textRange        `json:"selectionRange"`
	Children       []documentSymbol `json:"children,omitempty"`
}

var initializeResult = json.RawMessage(`{
	"serverInfo": {"name": "tapir"},
	"capabilities": {
		"positionEncoding": "utf-16",
		"textDocumentSync": {"openClose": true, "change": 2, "save": true},
		"hoverProvider": true,
		"definitionProvider": true,
		"referencesProvider": true,
		"renameProvider": {"prepareProvider": true},
		"completionProvider": {"triggerCharacters": [".", "/"]},
		"signatureHelpProvider": {"triggerCharacters": ["(", ","]},
		"documentSymbolProvider": true,
		"documentFormattingProvider": true,
		"codeActionProvider": {"codeActionKinds": ["quickfix"]},
		"workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}}
	}
}`)

var watchRegistration = json.RawMessage(`{"registrations": [{
	"id": "files",
	"method": "workspace/didChangeWatchedFiles",
	"registerOptions": {"watchers": [{"globPattern": "**/*.tapir"}, {"globPattern": "**/*.{toml,png,wav,ogg,zip}"}]}
}]}`)

package debugadapter

import (
	"fmt"
	"slices"
	"strings"

	"github.com/google/go-dap"

	"github.com/tapir/tapir/internal/tool/debugger"
)

// threadsCommand, in the console, narrows the list of threads.
const threadsCommand = ":threads"

// container is what a variablesReference stands for: a scope's variables, or the parts of a value.
type container struct {
	variables []*debugger.Value
	value     *debugger.Value
}

func (c container) children(start, count int) []*debugger.Value {
	if c.value == nil {
		return page(c.variables, start, count)
	}
	if count <= 0 {
		count, _ = c.value.PartCount()
	}
	return c.value.Parts(max(start, 0), count)
}

func (s *session) reference(c container) int {
	s.containers = append(s.containers, c)
	return len(s.containers)
}

func (s *session) container(reference int) (container, error) {
	switch {
	case !s.debugger.IsStopped():
		return container{}, debugger.ErrNotStopped
	case reference < 1 || reference > len(s.containers):
		return container{}, fmt.Errorf("there are no variables %d at this stop", reference)
	}
	return s.containers[reference-1], nil
}

func (s *session) child(reference int, name string) (*debugger.Value, error) {
	c, err := s.container(reference)
	if err != nil {
		return nil, err
	}
	children := c.children(0, 0)
	if i := slices.IndexFunc(children, func(v *debugger.Value) bool { return v.Name == name }); i >= 0 {
		return children[i], nil
	}
	return nil, fmt.Errorf("there is no `%s` here", name)
}

// variable returns one, or a part of one, by the text that names it.
func (s *session) variable(frameID int, text string) (*debugger.Value, error) {
	frame, err := s.frame(frameID)
	if err != nil {
		return nil, err
	}
	if found := s.debugger.Find(frame, text); found != nil {
		return found, nil
	}
	return nil, fmt.Errorf("`%s` is no variable here, and no part of one such as `route[1].x`", text)
}

func (s *session) scopes(args dap.ScopesArguments) (body, error) {
	frame, err := s.frame(args.FrameId)
	if err != nil {
		return nil, err
	}
	var answer dap.ScopesResponseBody
	for _, scope := range s.debugger.Scopes(frame) {
		described := dap.Scope{Name: scope.Name, VariablesReference: s.reference(container{variables: scope.Variables})}
		if scope.IsLocals {
			described.PresentationHint = "locals"
		}
		answer.Scopes = append(answer.Scopes, described)
	}
	return answer, nil
}

func (s *session) describeValue(v *debugger.Value, whole bool) dap.Variable {
	described := dap.Variable{Name: v.Name, Value: v.Text(whole), EvaluateName: v.Expression}
	if s.client.SupportsVariableType {
		described.Type = v.Type.String()
	}
	if count, areItems := v.PartCount(); count > 0 {
		if described.VariablesReference = s.reference(container{value: v}); areItems {
			described.IndexedVariables = count
		} else {
			described.NamedVariables = count
		}
	}
	return described
}

func (s *session) variables(args dap.VariablesArguments) (body, error) {
	c, err := s.container(args.VariablesReference)
	if err != nil {
		return nil, err
	}
	answer, kind := dap.VariablesResponseBody{Variables: []dap.Variable{}}, "named"
	if c.value != nil {
		if _, areItems := c.value.PartCount(); areItems {
			kind = "indexed"
		}
	}
	if args.Filter == "" || args.Filter == kind {
		for _, child := range c.children(args.Start, args.Count) {
			answer.Variables = append(answer.Variables, s.describeValue(child, false))
		}
	}
	return answer, nil
}

func (s *session) evaluate(args dap.EvaluateArguments) (body, error) {
	if wanted, isCommand := strings.CutPrefix(strings.TrimSpace(args.Expression), threadsCommand); isCommand {
		return s.narrowThreads(strings.TrimSpace(wanted)), nil
	}
	frame, err := s.frame(args.FrameId)
	if err != nil {
		return nil, err
	}
	value, err := s.debugger.Evaluate(frame, args.Expression)
	if err != nil {
		return nil, err
	}
	v := s.describeValue(value, args.Context == "clipboard" || args.Context == "repl")
	return dap.EvaluateResponseBody{
		Result: v.Value, Type: v.Type, VariablesReference: v.VariablesReference, NamedVariables: v.NamedVariables, IndexedVariables: v.IndexedVariables,
	}, nil
}

func (s *session) narrowThreads(wanted string) body {
	s.debugger.ListOnly(wanted)
	s.invalidate("threads")
	if wanted == "" {
		return dap.EvaluateResponseBody{Result: "listing all kinds of task"}
	}
	return dap.EvaluateResponseBody{Result: fmt.Sprintf("listing the tasks with `%s` in their names; `%s` alone undoes that", wanted, threadsCommand)}
}

func (s *session) invalidate(area dap.InvalidatedAreas) {
	if s.client.SupportsInvalidatedEvent {
		s.send("invalidated", dap.InvalidatedEventBody{Areas: []dap.InvalidatedAreas{area}})
	}
}

func (s *session) setVariable(args dap.SetVariableArguments) (body, error) {
	value, err := s.child(args.VariablesReference, args.Name)
	if err != nil {
		return nil, err
	}
	return s.set(value, args.Value)
}

func (s *session) setExpression(args dap.SetExpressionArguments) (body, error) {
	value, err := s.variable(args.FrameId, args.Expression)
	if err != nil {
		return nil, err
	}
	return s.set(value, args.Value)
}

// set answers both requests, whose responses are alike.
func (s *session) set(value *debugger.Value, text string) (body, error) {
	if err := s.debugger.Set(value, text); err != nil {
		return nil, err
	}
	s.invalidate("variables") // what holds it, or shares it, has changed too
	v := s.describeValue(value, false)
	return dap.SetVariableResponseBody{
		Value: v.Value, Type: v.Type, VariablesReference: v.VariablesReference, NamedVariables: v.NamedVariables, IndexedVariables: v.IndexedVariables,
	}, nil
}
